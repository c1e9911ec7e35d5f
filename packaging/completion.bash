# shellcheck shell=bash
# Bash completion for entrepot. The command `entrepot bash-completion` fills in the tables.

_entrepot() {
    local commands=""
    local -A flags=() values=()
    # TABLES
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command="" earlier choices
    for earlier in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ -z $command && " $commands " == *" $earlier "* ]]; then command=$earlier; fi
    done

    local own="$command $previous" shared="entrepot $previous" argument="$command argument"
    if [[ -n ${values[$own]+set} || -n ${values[$shared]+set} ]]; then
        choices=${values[$own]-}
    elif [[ $word == -* ]]; then
        choices="${flags[${command:-entrepot}]} ${command:+${flags[entrepot]}}"
    elif [[ -z $command ]]; then
        choices=$commands
    else
        choices=${values[$argument]-${flags[$command]}}
    fi

    case $choices in
        PATH | FILE | DIR)
            compopt -o filenames 2>/dev/null
            mapfile -t COMPREPLY < <(compgen -A "$([[ $choices == DIR ]] && echo directory || echo file)" -- "$word")
            ;;
        *) mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word") ;;
    esac
}

complete -F _entrepot entrepot
