# Reads the overview and then each command's --help. For the rules that follow, it sets
#   command   "" in the overview
#   section   the last heading, in lower case, or "text"
#   heading   of the options that follow
#   flags, placeholder, help   on a line that starts an option; else flags is ""
{ flags = "" }

/^Usage: dgwave [a-z]/ { command = $3; section = "usage" }
/^$/ { section = "text" }
/^(Commands|Examples|Start with):$/ { section = tolower($0); sub(/:/, "", section); next }
/^Options.*:$/ { section = "options"; heading = substr($0, 1, length($0) - 1); next }

section == "options" && /^  -/ {
    head = substr($0, 3)
    help = ""
    if (match(head, /  +/)) {
        help = substr(head, RSTART + RLENGTH)
        head = substr(head, 1, RSTART - 1)
    }
    match(head, /--[a-z0-9-]+/)
    flags = substr(head, 1, RSTART + RLENGTH - 1)
    placeholder = substr(head, RSTART + RLENGTH + 1)
}
