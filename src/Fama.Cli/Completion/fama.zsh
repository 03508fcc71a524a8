#compdef fama
_fama() {
    local -a found
    found=(${(f)"$(fama completion --suggest "${words[1,CURRENT]}" 2>/dev/null)"})
    if (( $#found )); then compadd -a found; else _files; fi
}
(( $+functions[compdef] )) || { autoload -Uz compinit && compinit; }
compdef _fama fama
