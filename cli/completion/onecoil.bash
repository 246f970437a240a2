# Bash completion for onecoil. It asks the program for commands, options, printers and settings.
# shellcheck shell=bash

_onecoil_offer() { # WORD CHOICES
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$2" -- "$1")
}

_onecoil_offer_files() { # WORD EXTENSIONS, as in 'stl|obj'
    local file
    compopt -o filenames 2>/dev/null
    while IFS= read -r file; do
        if [[ -d $file || ${file,,} =~ (^|[./-])($2)$ ]]; then COMPREPLY+=("$file"); fi
    done < <(compgen -f -- "$1")
}

_onecoil_offer_printers() { # PROGRAM WORD
    _onecoil_offer "$2" "$("$1" printers | awk 'NR > 1 { print $1 }')"
    # Folders would bury the names, so files come in only once no name fits.
    ((${#COMPREPLY[@]})) || _onecoil_offer_files "$2" ini
}

_onecoil_offer_operand() { # PROGRAM WORD
    case ${COMP_WORDS[1]} in
    slice) _onecoil_offer_files "$2" 'stl|obj|ply|off|3mf|pot\.txt|onecoil' ;;
    split | info) _onecoil_offer_files "$2" 'stl|obj|ply|off|3mf|pot\.txt' ;;
    import) _onecoil_offer_files "$2" 'ini|json|cfg|curaprofile|orca_printer|3mf|gcode' ;;
    pot) _onecoil_offer_files "$2" svg ;;
    check | send) _onecoil_offer_files "$2" 'gcode|gco|g|gcode\.3mf' ;;
    printers) _onecoil_offer_printers "$1" "$2" ;;
    calibrate) _onecoil_offer "$2" 'flow slope overhang clay wall slow-wall cone slow-cone fit' ;;
    esac
}

_onecoil() {
    local program=${1/#\~/$HOME} word=$2 before=$3
    COMPREPLY=()
    if ((COMP_CWORD == 1)) || [[ $before == help ]]; then
        _onecoil_offer "$word" "$("$program" --help | awk '/^  [a-z]+  +[A-Z]/ { print $1 }') --help --version"
        return
    fi
    case $before in
    -p | --printer) _onecoil_offer_printers "$program" "$word" ;;
    -s | --set)
        compopt -o nospace 2>/dev/null
        _onecoil_offer "$word" "$("$program" settings --json | sed -n 's/^\s*"name":\s*"\(\w*\)".*/\1=/p')"
        ;;
    --up) _onecoil_offer "$word" 'x -x y -y z -z auto' ;;
    -o | --output | --supports | --supports-stl | --report | --preview | --polylines | --save-project | --key-file)
        _onecoil_offer_files "$word" '.*'
        ;;
    --picture) _onecoil_offer_files "$word" 'png|jpe?g' ;;
    --scale | --height | --rotate | --copies | --moonraker | --octoprint | -j | --threads | =) ;;
    *)
        if [[ $word == -* ]]; then
            _onecoil_offer "$word" "$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
                sed -n 's/^  \(-., \|    \)\(--[a-z-]*\).*/\2/p')"
        else
            _onecoil_offer_operand "$program" "$word"
        fi
        ;;
    esac
}

complete -F _onecoil onecoil
