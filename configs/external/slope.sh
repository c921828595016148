#!/bin/sh
# An example of an external program: it orders the jobs by a slope index, and prints that order.
# Usage: slope.sh INSTANCE POWER, with INSTANCE as `n m` and then a row of (machine, time) pairs for each job.
awk -v power="$2" 'NR > 1 {
  slope = 0
  for (field = 2; field <= NF; field += 2) {
    place = field - 1 - NF / 2
    slope += (place < 0 ? -((-place) ^ power) : place ^ power) * $field
  }
  printf "%.0f %d\n", slope * 1000, NR - 1
}' "$1" | sort -k1,1nr -k2,2n | awk '{ jobs = jobs (NR > 1 ? ", " : "") $2 } END { print "{\"order\": [" jobs "]}" }'
