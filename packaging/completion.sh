# Bash completion for coldfield.
# shellcheck shell=bash

_coldfield() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} verb=${COMP_WORDS[1]}
  local choices=()
  if ((COMP_CWORD == 1)); then
    choices=(-W "run optimize sweep check parameters new report --help --version")
  elif [[ $verb == new && $COMP_CWORD == 2 ]]; then
    choices=(-W "$("$1" new 2>/dev/null | cut -d' ' -f1)")
  elif [[ $verb == new || $verb == report || $before == --output ]]; then
    choices=(-d)
  elif [[ $verb == parameters || $before == --set ]]; then
    choices=(-W "")
  elif [[ $word == -* ]]; then
    choices=(-W "--set --output --overwrite --help")
  else
    choices=(-o plusdirs -f -X '!*.prm')
  fi
  mapfile -t COMPREPLY < <(compgen "${choices[@]}" -- "$word")
}

complete -o filenames -F _coldfield coldfield
