_fama() {
    local IFS=$'\n'
    COMPREPLY=($(fama completion --suggest "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
}
complete -o default -F _fama fama
