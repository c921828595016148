# shellcheck shell=bash
# Bash completion for shoplab. It asks the program for its commands, flags, problems and algorithms.

_shoplab_words() {
  local program=${COMP_WORDS[0]} current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
  local problem=flowshop index
  for ((index = 2; index < COMP_CWORD - 1; index++)); do
    [[ ${COMP_WORDS[index]} == --problem ]] && problem=${COMP_WORDS[index + 1]}
  done
  [[ ${COMP_WORDS[1]} == stream ]] && problem=fms

  if ((COMP_CWORD == 1)); then
    "$program" --help | sed -n 's/^  \([a-z]\+\) .*/\1/p'
    echo --help --version
  elif [[ $current == -* ]]; then
    "$program" "${COMP_WORDS[1]}" --help | sed -n 's/^  \(--[a-z-]\+\).*/\1/p'
    echo --help
  elif [[ $previous == --problem || ($COMP_CWORD == 2 && $previous =~ ^(list|generate)$) ]]; then
    "$program" list | grep -x '[a-z-]\+'
  elif [[ $previous == --algorithm || ($COMP_CWORD == 3 && ${COMP_WORDS[1]} == list) ]]; then
    [[ $previous == --algorithm ]] || problem=$previous
    "$program" list "$problem" | sed -n 's/^  \([a-z0-9_-]\+\)$/\1/p'
  fi
}

_shoplab() {
  mapfile -t COMPREPLY < <(compgen -W "$(_shoplab_words 2>/dev/null)" -- "${COMP_WORDS[COMP_CWORD]}")
}

# With no words to offer, bash completes file names.
complete -o default -F _shoplab shoplab
