function [results, notes] = fama_run(scenario, varargin)
%FAMA_RUN Simulate a scenario, by calling "fama run".
%   RESULTS = FAMA_RUN(SCENARIO) takes the path of a scenario file, or a struct of
%   its keys. RESULTS has the columns of results.csv, with a row for each point and
%   metric. It is a table in MATLAB, and a struct of columns in Octave.
%
%       s.preset = '6ghz-compact';
%       s.link.users = [4 8];
%       s.receiver.method = {'ips', 'dps'};
%       s.receiver.rf_chains = 4;
%       results = fama_run(s);
%
%   FAMA_RUN(SCENARIO, NAME, VALUE, ...) changes keys, or passes options of "fama run":
%       fama_run('sweep.toml', 'link.snr_db', 0:5:40, 'seed', 2)
%       fama_run('sweep.toml', 'out', 'results/sweep', 'threads', 4)
%
%   'out' keeps the run in a folder, with its plots, and the same call goes on from
%   there after an interruption. 'shard' and 'fresh' need it.
%
%   [RESULTS, NOTES] = FAMA_RUN(...) also gives what a reader of the rows should know,
%   as a cell array of text. Each note is shown as a warning too.
%
%   The fama command must be on the PATH, or its path in the environment variable FAMA.

    if nargin < 1 || ~(is_text(scenario) || isstruct(scenario) && isscalar(scenario)) || mod(numel(varargin), 2) ~= 0
        error('fama:input', 'Call fama_run(scenario, name, value, ...) with a file''s path or a struct.');
    end
    [folder, cleanup] = temporary_folder(); %#ok<ASGLU>

    out = '';
    words = {};
    for i = 1:2:numel(varargin)
        [name, value] = deal(char(varargin{i}), varargin{i + 1});
        switch lower(name)
            case 'out'
                out = char(value);
            case {'threads', 'shard'}
                words = [words, {['--' lower(name)], num2str(value)}]; %#ok<AGROW>
            case 'fresh'
                if value, words{end + 1} = '--fresh'; end %#ok<AGROW>
            otherwise
                words = [words, {'--set', [name '=' toml_value(value, name)]}]; %#ok<AGROW>
        end
    end
    if isempty(out)
        if any(strcmp(words, '--shard'))
            error('fama:input', 'A shard is merged from its folder. Give ''out'' too.');
        end
        out = folder;
        words{end + 1} = '--no-plots';
    end
    words = [words, {'--out', out}];

    if isstruct(scenario)
        % Through standard input, so that a relative channel.path starts from the current folder.
        path = fullfile(folder, 'scenario.toml');
        file = fopen(path, 'w', 'native', 'UTF-8');
        fprintf(file, '%s', toml_lines(scenario, ''));
        fclose(file);
        said = call_fama([{'run', '-'}, words], folder, 'fama:scenario', path);
    else
        said = call_fama([{'run', char(scenario)}, words], folder, 'fama:scenario');
    end

    notes = read_notes(fullfile(out, 'run.json'), said);
    results = read_results(fullfile(out, 'results.csv'));
    if ~exist('OCTAVE_VERSION', 'builtin')
        results = struct2table(results);
    end
end

function notes = read_notes(path, said)
    report = jsondecode(fileread(path));
    notes = cell(0, 1);
    if ~report.complete
        notes{1} = 'Partial results: this is one shard, which fama merge joins with the others.';
        warning('fama:partial', '%s', notes{1});
    end
    for i = 1:numel(report.notes)
        notes{end + 1, 1} = report.notes{i}; %#ok<AGROW>
        % The scenario's own warnings have been raised already. The command prints the other notes as they are.
        if any(strcmp(said, notes{end}))
            warning('fama:note', '%s', notes{end});
        end
    end
end

function answer = is_text(value)
    answer = ischar(value) || isstring(value) && isscalar(value);
end

function text = toml_lines(keys, prefix)
    text = '';
    for name = fieldnames(keys).'
        [key, value] = deal([prefix name{1}], keys.(name{1}));
        if isstruct(value) && isscalar(value)
            text = [text, toml_lines(value, [key '.'])]; %#ok<AGROW>
        else
            text = [text, key, ' = ', toml_value(value, key), newline]; %#ok<AGROW>
        end
    end
end

function text = toml_value(value, key)
    if is_text(value) && ~any(char(value) == '''')
        text = ['''' char(value) ''''];  % Windows' command line cannot carry double quotes.
    elseif is_text(value)
        text = ['"' regexprep(char(value), '(["\\])', '\\$1') '"'];
    elseif isnumeric(value) && isreal(value) && isscalar(value)
        text = lower(sprintf('%.15g', value));  % 15 digits write 3 * 0.1 as 0.3.
    elseif iscell(value) || (isnumeric(value) && isreal(value) || isstring(value)) && isvector(value)
        if ~iscell(value), value = num2cell(value); end
        text = ['[' strjoin(cellfun(@(item) toml_value(item, key), value(:).', 'UniformOutput', false), ', ') ']'];
    else
        error('fama:input', '%s takes a number, a text, or a list: [2 4 8] or {''ips'', ''dps''}.', key);
    end
end
