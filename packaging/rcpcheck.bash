# shellcheck shell=bash
# Completion for rcpcheck. It asks the executable for its commands, options and choices, so it is never stale.

# _rcpcheck_choices PROGRAM OPTION: the names that its refusal of an unknown one lists. No driver is loaded.
_rcpcheck_choices() {
    "$1" list "$2" '?' 2>&1 | sed -n 's/.*the choices are: //p' | tr ',' '\n' | sed -n 's/^ *\([^ ]*\)$/\1/p'
}

_rcpcheck() {
    local program=${1/#\~/$HOME} word=$2 previous=$3 command=run help value words prefix=
    # Bash makes three words of --option=value.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word != = ]] || word=
    if ((COMP_CWORD == 1)) && [[ $word != -* ]] || [[ $previous == help ]]; then
        words=$("$program" --help | sed -n '/^Commands/,/^$/s/^  \([a-z][a-z-]*\) .*/\1/p')
    else
        [[ ${COMP_WORDS[1]} == -* ]] || command=${COMP_WORDS[1]}
        help=$("$program" help "$command" 2>/dev/null)
        value=$(awk -v option="$previous" '/^  --/ && $1 == option && /^  [^ ]+ [^ ]/ { print $2 }' <<<"$help")
        case $value:$previous in
        :*) [[ $word != -* ]] || words=$(sed -n 's/^  \(--[^ ]*\).*/\1/p' <<<"$help") ;;
        *:--api | *:--op | *:--stage | *:--contract | *:--profile | *:--lowering) words=$(_rcpcheck_choices "$program" "$previous") ;;
        *:--inputs) words='quick exhaustive' ;;
        [a-z]*'|'*) words=${value//|/ } ;;
        esac
        [[ $value != LIST || $word != *,* ]] || prefix=${word%,*},
    fi
    mapfile -t COMPREPLY < <(compgen -P "$prefix" -W "${words-}" -- "${word#"$prefix"}")
}

# Where nothing matches, file names do.
complete -o default -F _rcpcheck rcpcheck
