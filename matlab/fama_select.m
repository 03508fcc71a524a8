function [ports, weights, sinr_db] = fama_select(H, rf_chains, varargin)
%FAMA_SELECT Choose fluid antenna ports and their IRC weights, by calling "fama select".
%   [PORTS, WEIGHTS, SINR_DB] = FAMA_SELECT(H, RF_CHAINS) takes gains H of size
%   ports x users, or ports x users x samples. User 1 is the wanted one.
%
%   PORTS is chains x samples and counts from 1. With 'cuma' or 'greedy-sum' it is a
%   cell array of the ports that each chain sums. WEIGHTS is chains x samples
%   (x subcarriers): the symbol is estimated as sum(w .* r) / sum(w .* h). SINR_DB is 1 x samples.
%   A sample that had to be skipped gives a warning and NaN.
%
%   FAMA_SELECT(H, RF_CHAINS, NAME, VALUE, ...) passes options of "fama select":
%       fama_select(H, 4, 'method', 'multistart', 'snr_db', 20, 'user', 2)
%       fama_select(H, 4, 'axes', 'port,user,subcarrier')
%
%   The fama command must be on the PATH, or its path in the environment variable FAMA.

    if nargin < 2 || ~isnumeric(H) || mod(numel(varargin), 2) ~= 0
        error('fama:input', 'Call fama_select(H, rf_chains, name, value, ...) with a numeric H.');
    end
    options = struct('rf_chains', {rf_chains}, 'axes', 'port,user,sample');
    for i = 1:2:numel(varargin)
        options.(strrep(lower(char(varargin{i})), '-', '_')) = varargin{i + 1};
    end

    % MATLAB drops trailing axes of length 1, so their names go too.
    axis_names = strtrim(strsplit(lower(char(options.axes)), ','));
    axis_names = axis_names(1:min(end, ndims(H)));
    options.axes = strjoin(axis_names, ',');
    shape = size(H);
    samples = prod(shape(strcmp(axis_names, 'sample')));

    rows = run_fama(H, options);
    if numel(unique({rows.method})) > 1
        error('fama:input', 'Give one method a call.');
    end
    wideband = isfield(rows, 'subcarriers');
    chains = double(rf_chains);
    ports = nan(chains, samples);
    if isfield(rows, 'chains'), ports = cell(chains, samples); end
    weights = nan(chains, samples, numel(rows(1).weights.re) / chains);
    sinr_db = nan(1, samples);
    for row = rows(:).'
        w = complex(row.weights.re, row.weights.im);
        if wideband, w = w.'; end
        weights(:, row.sample, :) = reshape(w, chains, 1, []);
        sinr_db(row.sample) = max([row.sinr_db, -Inf]);  % JSON has null for no signal at all.
        if ~iscell(ports)
            ports(:, row.sample) = row.ports;
        elseif iscell(row.chains)
            ports(:, row.sample) = row.chains;
        else  % jsondecode makes a matrix of lists that are equally long.
            ports(:, row.sample) = num2cell(row.chains.', 1);
        end
    end
end

function rows = run_fama(H, options)
    [folder, cleanup] = temporary_folder(); %#ok<ASGLU>
    [gains, answer] = deal(fullfile(folder, 'H.npy'), fullfile(folder, 'ports.json'));
    write_npy(gains, H);

    words = {'select', gains, '--out', answer};
    for name = fieldnames(options).'
        value = options.(name{1});
        if any(strcmp(name{1}, {'out', 'format', 'index_base'}))
            error('fama:input', 'fama_select sets %s itself. Leave it out.', name{1});
        elseif isnumeric(value)
            value = regexprep(sprintf('%.17g,', value), ',$', '');
        end
        words(end + 1:end + 2) = {['--' strrep(name{1}, '_', '-')], char(value)};
    end

    call_fama(words, folder, 'fama:channel');
    rows = jsondecode(fileread(answer));
end
