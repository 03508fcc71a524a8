function notes = call_fama(words, folder, warning_id, input_file)
%CALL_FAMA Run the fama command, and turn its errors and warnings into MATLAB's.
%   WORDS are its arguments, and its reply goes to the temporary FOLDER.
%   INPUT_FILE, if given, is its standard input. NOTES are its other messages.

    command = getenv('FAMA');
    if isempty(command), command = 'fama'; end
    reply = fullfile(folder, 'reply.jsonl');
    fclose(fopen(reply, 'w'));
    keys = 'call';
    if strcmp(words{1}, 'run'), keys = 'scenario'; end
    line = strjoin(cellfun(@quote, [{command, '--reply', reply, 'Matlab', keys}, words], 'UniformOutput', false), ' ');
    if nargin > 3, line = [line ' < ' quote(input_file)]; end
    [status, printed] = run_line([line ' 2>&1']);
    said = jsondecode(['[' strjoin([{'{"kind": "", "text": ""}'}, regexp(fileread(reply), '[^\r\n]+', 'match')], ',') ']']);
    texts = @(kind) {said(strcmp({said.kind}, kind)).text};
    cause = strjoin(texts('error'));
    if status == 2
        error('fama:input', '%s', cause);
    elseif status ~= 0
        error('fama:command', 'fama failed. If it was not found, set the environment variable FAMA to its path.\n%s', [cause printed]);
    end
    for text = texts('warning')
        warning(warning_id, '%s', text{1});
    end
    notes = texts('note');
end

function [status, said] = run_line(line)
    if ispc()
        [status, said] = system(line);
        return
    end
    % MATLAB starts the user's own shell. tcsh knows no 2>&1, and reads ! even between quotes.
    % So the line travels in a variable, past that shell, to sh.
    setenv('FAMA_COMMAND_LINE', line);
    cleanup = onCleanup(@() setenv('FAMA_COMMAND_LINE', ''));
    [status, said] = system('/bin/sh -c ''eval "$FAMA_COMMAND_LINE"''');
end

function word = quote(word)
    if ~ispc()
        word = ['''' strrep(word, '''', '''\''''') ''''];
    elseif any(word == '"' | word == '%')
        error('fama:input', 'Windows cannot pass on the " or %% in %s.', word);
    else
        word = ['"' word '"'];
    end
end
