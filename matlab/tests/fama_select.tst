## Octave's tests of fama_select. With the fama command on the PATH, in the matlab folder:
##     octave --eval "test tests/fama_select.tst"

%!function H = gains(varargin)
%!  randn('state', 7);
%!  H = complex(randn(varargin{:}), randn(varargin{:})) / sqrt(2);
%!endfunction

## The definition, for chains that sum the ports marked in the rows of A.
%!function [w, sinr] = irc(H, A, noise)
%!  h = A * H(:, 1);
%!  G = A * H(:, 2:end);
%!  w = h' / (noise * (A * A') + G * G');
%!  sinr = real(w * h);
%!  w = w.';
%!endfunction

## Eps finds the best set, with its weights, at 35 dB below the mean power.
%!test
%! H = 1e-4 * gains(8, 5);
%! noise = mean(abs(H(:)) .^ 2) / 10 ^ 3.5;
%! sets = nchoosek(1:8, 3);
%! for i = 1:rows(sets), [w{i}, sinr(i)] = irc(H, eye(8)(sets(i, :), :), noise); end
%! [~, best] = max(sinr);
%! [ports, weights, sinr_db] = fama_select(H, 3, 'method', 'eps');
%! assert(ports, sets(best, :).');
%! assert(weights, w{best}, -1e-8);
%! assert(sinr_db, 10 * log10(sinr(best)), 1e-8);

## Each page is a sample, and the wanted user counts from 1.
%!test
%! H = gains(12, 4, 3);
%! [ports, weights] = fama_select(H, 2, 'user', 3, 'noise_power', 1 / 3);
%! for s = 1:3
%!   assert(weights(:, s), irc(H(:, [3 1 2 4], s), eye(12)(ports(:, s), :), 1 / 3), -1e-9);
%! end

## A band has weights for each subcarrier.
%!test
%! H = gains(9, 3, 4);
%! for chains = 1:2
%!   [ports, weights] = fama_select(H, chains, 'axes', 'port,user,subcarrier,sample', 'noise_power', 0.1);
%!   assert(size(weights), [chains 1 4]);
%!   for f = 1:4
%!     assert(weights(:, 1, f), irc(H(:, :, f), eye(9)(ports, :), 0.1), -1e-9);
%!   end
%! end

## Cuma gives the ports of each chain.
%!test
%! H = gains(40, 3, 2);
%! for most = [1 3 80]
%!   [ports, weights] = fama_select(H, 2, 'method', 'cuma', 'cuma_max_ports', most, 'noise_power', 0.1);
%!   A = [ismember(1:40, ports{1, 2}); ismember(1:40, ports{2, 2})];
%!   assert(weights(:, 2), irc(H(:, :, 2), double(A), 0.1), -1e-9);
%! end

## A skipped sample gives a warning and keeps its column.
%!test
%! H = gains(6, 3, 3);
%! H(2, 2, [1 3]) = NaN;
%! said = evalc('[ports, ~, sinr_db] = fama_select(H, 2);');
%! assert(isnan([ports; sinr_db]), repmat([true false true], 3, 1));
%! assert(~isempty(regexp(said, 'warning: [^\n]*skipped', 'once')));

## The warning is made an error to learn its id: from Octave 10, lastwarn also reports Octave's own silenced warnings.
%!error id=fama:channel
%! warning('error', 'fama:channel', 'local');
%! fama_select(cat(3, gains(6, 3), nan(6, 3)), 2);

## H goes to the command in pieces, and one of these pieces is real.
%!test
%! H = gains(10000, 2, 8);
%! H(2 ^ 16 + 1:2 ^ 17) = real(H(2 ^ 16 + 1:2 ^ 17));
%! [~, best] = max(abs(H(:, 1, :)) .^ 2 ./ (abs(H(:, 2, :)) .^ 2 + 0.1));
%! assert(fama_select(H, 1, 'noise_power', 0.1), best(:).');

## Single precision and integer types are taken.
%!test
%! assert(fama_select(single([1 0; -3i 0; 2 0]), int32(1)), 2);

%!error <Did you mean ips> fama_select(gains(6, 3), 2, 'method', 'ipss')
%!error <unknown method 'it's;\$HOME!1'> fama_select(gains(6, 3), 2, 'method', 'it''s;$HOME!1')
%!error <Add 'size' in wavelengths> fama_select(gains(6, 3), 2, 'min_spacing', 0.5)
%!error <^H: .* Give 'columns', 'db',> fama_select(real(gains(6, 3)), 2)
%!error <one method> fama_select(gains(6, 3), 2, 'method', 'ips,dps')
%!error id=fama:input fama_select(gains(6, 3), 7)
%!error id=fama:input fama_select(gains(6, 3, 2, 2), 2)
%!error id=fama:input fama_select('H.mat', 2)

## A missing command is explained, and no file stays behind.
%!test
%! before = glob(fullfile(tempdir(), 'oct-*'));
%! command = getenv('FAMA');
%! setenv('FAMA', fullfile(tempname(), 'fama'));
%! unwind_protect
%!   fail('fama_select([1 2; 3 4], 1)', 'variable FAMA');
%! unwind_protect_cleanup
%!   setenv('FAMA', command);
%! end_unwind_protect
%! assert(glob(fullfile(tempdir(), 'oct-*')), before);
