#!/bin/bash
# Bash completion for lcdbench. The build appends _lcdbench_describe, which sets a command's
# subcommands (words), its operand and its options (--name=VALUE) from the program's own tables.

_lcdbench_add() {
    local typed=$1 candidate
    shift
    for candidate; do
        [[ $candidate == "$typed"* ]] && COMPREPLY+=("$candidate")
    done
    return 0
}

# Offers names for a kind of value. With none to offer, bash goes on to file names.
_lcdbench_values() {
    local kind=$1 typed=$2 names=()
    case $kind in
    MODULE | RIG | PLAN) mapfile -t names < <("${COMP_WORDS[0]}" list "${kind}s" --names 2>/dev/null) ;;
    \[*\|*\]) IFS='|' read -ra names <<<"${kind//[][]/}" ;;
    esac
    _lcdbench_add "$typed" "${names[@]}"
}

_lcdbench() {
    local typed=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local path=lcdbench words='' operand='' options='' word list
    COMPREPLY=()

    _lcdbench_describe "$path"
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ -n $words && " $words" == *" $word "* ]] || break
        path+=" $word"
        _lcdbench_describe "$path"
    done

    read -ra list <<<"$options"
    for word in "${list[@]}"; do
        if [[ $word == "$previous="?* ]]; then
            _lcdbench_values "${word#*=}" "$typed"
            return
        fi
    done
    if [[ $typed == -* ]]; then
        _lcdbench_add "$typed" "${list[@]%%=*}"
    elif [[ -n $words ]]; then
        read -ra list <<<"$words"
        _lcdbench_add "$typed" "${list[@]}"
    else
        _lcdbench_values "$operand" "$typed"
    fi
}

complete -o default -F _lcdbench lcdbench
