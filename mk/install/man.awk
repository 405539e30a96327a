# Writes dgwave.1 from what help.awk reads.
function roff(text,    out, i, c) {
    sub(/^ +/, "", text)
    out = "\\&"
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        out = out (c in special ? special[c] : c)
    }
    return out
}

function paragraph() {
    if (after_blank) print ".PP"
    after_blank = 0
}

BEGIN {
    special["\\"] = "\\e"; special["-"] = "\\-"; special["'"] = "\\(aq"
    special["^"] = "\\(ha"; special["~"] = "\\(ti"; special["`"] = "\\(ga"
}

NR == 1 {
    sub(/^dgwave: /, "")
    sub(/\.$/, "")
    print ".TH DGWAVE 1 \"\" \"" version "\" \"User Commands\"\n.nh\n.ad l"
    print ".SH NAME\ndgwave \\- " $0
    print ".SH SYNOPSIS\n.B dgwave\n.I COMMAND\n.RI [ OPTIONS ]\n.br"
    print ".B dgwave\n.RI [ COMMAND ]\n.B \\-\\-help\n.br\n.B dgwave \\-\\-version"
    print ".SH COMMANDS"
}

section == "commands" { name = $1; $1 = ""; print ".TP 12\n.B " name "\n" roff($0) }
command == "" { next }

section == "usage" { print ".SH DGWAVE " toupper(command); after_blank = 0; next }
/^$/ { after_blank = 1; next }
section == "text" { paragraph(); print roff($0) }
section == "examples" { print ".IP \\(Do 2\n" roff($0) }

flags != "" {
    if (heading != "") print ".SS " roff(heading)
    heading = ""
    print ".TP\n\\fB" roff(flags) "\\fR" (placeholder == "" ? "" : " \\fI" roff(placeholder) "\\fR")
    $0 = help
}
section == "options" && $0 != "" { print roff($0) }

END {
    print ".SH EXIT STATUS"
    print "0 for success, 1 for a failed computation or write, 2 for bad usage or input."
    print ".SH SEE ALSO\n.BR gnuplot (1),\nwhich draws the figures."
}
