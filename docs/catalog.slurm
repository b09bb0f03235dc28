#!/usr/bin/env bash
# Usage: sbatch [--array=1-N] catalog.slurm INPUT_FOLDER OUTPUT_FOLDER [CATALOG_OPTION...]
# Each task of the array takes a share of the files. Submit it again, with the same array, to
# finish what a time limit or a failed node left undone.
#SBATCH --job-name=gaiaprop-catalog
#SBATCH --array=1-16
#SBATCH --cpus-per-task=2
#SBATCH --mem=400M
#SBATCH --time=02:00:00
set -euo pipefail
input=$1
output=$2
shift 2

# An array with gaps, such as 3,7, would silently deal out the wrong shares.
if ((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1 != SLURM_ARRAY_TASK_COUNT)); then
    echo "catalog.slurm needs an unbroken array, such as --array=1-16" >&2
    exit 2
fi

exec gaiaprop catalog "$input"/*.csv* --output-dir "$output" \
    --shard "$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))/$SLURM_ARRAY_TASK_COUNT" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" "$@"
