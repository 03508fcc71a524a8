function __fama_suggest
    set -g __fama_found (fama completion --suggest (commandline -cp | string collect) 2>/dev/null)
    set -q __fama_found[1]
end
complete -c fama -f -n __fama_suggest -a '$__fama_found'
