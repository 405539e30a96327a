# Writes the bash completion from what help.awk reads.
section == "commands" { commands = commands " " $1; order[++count] = $1 }

flags != "" {
    gsub(/,/, "", flags)
    options[command] = options[command] " " flags
    if (placeholder == "") next

    words = placeholder ~ /^[a-z0-9-]+(\|[a-z0-9-]+)+$/ ? placeholder : ""
    gsub(/\|/, " ", words)
    if (flags == "--method") words = "$methods"
    if (flags == "--space") words = "$spaces"
    if (flags == "--case") words = "$cases"
    gsub(/ /, "|" command ":", flags)
    files = placeholder ~ /FILE|DIR|FOLDER/ ? " files=yes" : ""
    values = values "    " command ":" flags ") words=\"" words "\"" files " ;;\n"
}

END {
    print "# bash completion for " version ", generated from its --help"
    print "_dgwave() {"
    print "    local methods=\"" methods "\""
    print "    local spaces=\"" spaces "\""
    print "    local cases=\"" cases "\""
    print "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}"
    print "    local words='' files=''"
    print "    # bash splits --name=value at the sign"
    print "    [[ $current == = ]] && current=''"
    print "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}"
    print "    case ${COMP_WORDS[1]}:$previous in"
    printf "%s", values
    for (i = 1; i <= count; i++) {
        print "    " order[i] ":*) words=\"--help" options[order[i]] "\" ;;"
    }
    print "    esac"
    print "    if ((COMP_CWORD == 1)) || [[ $previous == help ]]; then"
    print "        words=\"--help --version help" commands "\""
    print "    fi"
    print "    mapfile -t COMPREPLY < <("
    print "        compgen -W \"$words\" -- \"$current\""
    print "        [[ $files ]] && compgen -f -- \"$current\""
    print "    )"
    print "    [[ $files ]] && compopt -o filenames 2>/dev/null"
    print "    return 0"
    print "}"
    print "complete -F _dgwave dgwave"
}
