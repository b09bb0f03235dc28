#!/usr/bin/env bash
# Runs `gaiaprop catalog` as a Slurm array. Each task takes a share of the files.
#SBATCH --job-name=gaiaprop-catalog
#SBATCH --array=1-16
#SBATCH --cpus-per-task=2
#SBATCH --mem=400M
#SBATCH --time=02:00:00
set -euo pipefail

usage() {
    cat >&2 <<END
catalog.slurm: $1
Usage: sbatch [--array=1-N] catalog.slurm INPUT_FOLDER OUTPUT_FOLDER [CATALOG_OPTION...]
To finish an interrupted run, submit the same array again, or only the failed tasks (--array=2,7).
END
    exit 2
}

(($# >= 2)) || usage "give an input folder and an output folder"
[[ ${SLURM_ARRAY_TASK_ID:-} ]] || usage "submit this script with sbatch, as an array"
[[ -d $1 ]] || usage "$1 is not a folder"
input=$1
output=$2
shift 2

# Slurm describes only the tasks of this submission. A task that is submitted again must take the
# share that it had in the whole array, so that array's range is recorded beside the output.
record=$output/.slurm-array
task=$SLURM_ARRAY_TASK_ID first=${SLURM_ARRAY_TASK_MIN:?} last=${SLURM_ARRAY_TASK_MAX:?}
count=$SLURM_ARRAY_TASK_COUNT
has_gaps=$((last - first + 1 != count))

is_part_of_recorded_array() {
    [[ -f $record ]] && read -r whole_first whole_last <"$record" &&
        ((first >= whole_first && last <= whole_last)) &&
        ((count == 1 || has_gaps || first > whole_first))
}

if is_part_of_recorded_array; then
    first=$whole_first last=$whole_last
elif ((has_gaps || (count == 1 && task > 1))); then
    usage "these tasks are not part of an array that has written to $output"
else
    mkdir -p "$output"
    echo "$first $last" >"$record.$task"
    mv "$record.$task" "$record"
fi

shard=$((task - first + 1))/$((last - first + 1))
echo "Task $task takes share $shard of the files." >&2
exec gaiaprop catalog "$input"/*.csv* --output-dir "$output" --shard "$shard" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
