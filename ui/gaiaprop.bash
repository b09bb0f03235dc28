# shellcheck shell=bash
# Bash completion for gaiaprop, which the program itself works out.
_gaiaprop() {
    local line=${COMP_LINE:0:COMP_POINT} word=$2 answer item
    line=${line#*[[:space:]]}
    mapfile -t answer < <("$1" --complete "$line" 2>/dev/null)

    # gaiaprop's items replace the line from one place on, and bash's from another.
    local LC_ALL=C
    local ours=${line:0:${answer[0]:-0}} theirs=$((${#line} - ${#word}))
    COMPREPLY=()
    for item in "${answer[@]:1}"; do
        # What is a letter to gaiaprop may be a command to the shell.
        # shellcheck disable=SC2001,SC2016
        item=$ours$(sed 's/[][$`!&;|<>(){}*?]/\\&/g' <<<"$item")
        COMPREPLY+=("${item:theirs}")
    done
    if [[ ${COMPREPLY[0]:-} == *[/:] ]]; then
        compopt -o nospace 2>/dev/null
    fi
}
complete -F _gaiaprop gaiaprop
