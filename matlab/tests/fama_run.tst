## Octave's tests of fama_run. With the fama command on the PATH, in the matlab folder:
##     octave --eval "test tests/fama_run.tst"

## One port without fading, so the SINR is the SNR.
%!function s = plain()
%!  s.channel.model = 'awgn';
%!  s.antenna.ports = 1;
%!  s.link = struct('users', 1, 'snr_db', [-3.5 10]);
%!  s.receiver = struct('method', {{'ss', 'ips'}}, 'rf_chains', 1);
%!  s.stop.trials = 5;
%!endfunction

%!test
%! r = fama_run(plain());
%! rate = strcmp(r.metric, 'rate');
%! assert(sort(r.method(rate)), {'ips'; 'ips'; 'ss'; 'ss'});
%! assert(unique(r.snr_db), [-3.5; 10]);
%! assert(r.value(rate), log2(1 + 10 .^ (r.snr_db(rate) / 10)), 1e-6);
%! assert(r.trials(rate), [5; 5; 5; 5]);

## A file, changed keys, and a folder that is extended. The odd name means something to every shell.
%!test
%! folder = [tempname() ' it''s $HOME !1 "a"'];
%! mkdir(folder);
%! unwind_protect
%!   file = fopen(fullfile(folder, 's.toml'), 'w');
%!   fprintf(file, 'channel = { model = "file", path = "none", columns = "gain", scaling = "unit-power" }\nreceiver = { method = "ss", rf_chains = 1 }\n');
%!   fclose(file);
%!   dlmwrite(fullfile(folder, 'a,"b".csv'), [1 1; 1 1; 1 1]);
%!   dlmwrite(fullfile(folder, 'c.csv'), [2 2; 2 2]);
%!   keys = {'channel.path', {'a,"b".csv', 'c.csv'}, 'link.users', 1, 'stop.trials', 1, 'out', fullfile(folder, 'out'), 'threads', 1};
%!   evalc("fama_run(fullfile(folder, 's.toml'), keys{:}, 'link.snr_db', 0);");
%!   evalc("r = fama_run(fullfile(folder, 's.toml'), keys{:}, 'link.snr_db', 0:10:20);");
%!   assert(sort(r.value(strcmp(r.metric, 'sinr_db_mean'))), [0; 0; 10; 10; 20; 20], 1e-5);
%!   assert(r.path{1}, 'a,"b".csv');
%!   assert(isnan(r.ci_low(1)));
%!   assert(exist(fullfile(folder, 'out', 'checkpoint.bin'), 'file'), 2);
%! unwind_protect_cleanup
%!   confirm_recursive_rmdir(false, 'local');
%!   rmdir(folder, 's');
%! end_unwind_protect

%!error <Did you mean ips> fama_run(plain(), 'receiver.method', 'ipss')
%!error <link.users takes a number> fama_run(plain(), 'link.users', [1 2; 3 4])
%!error <'shard', '0/2': write> fama_run(plain(), 'shard', '0/2', 'out', tempname())
%!error <Give 'out' too> fama_run(plain(), 'shard', '1/2')
%!error id=fama:input fama_run('no such file.toml')
%!error id=fama:input fama_run(3)

## The file holds two users, and both are served. The note that there may be more must reach the caller.
%!test
%! path = [tempname() '.csv'];
%! dlmwrite(path, repmat([1+1i, 1e-3+1e-3i], 3, 1));
%! s = struct('channel', struct('model', 'file', 'path', path), 'receiver', struct('method', 'ss', 'rf_chains', 1));
%! unwind_protect
%!   said = evalc("[r, notes] = fama_run(s, 'link.users', 'max', 'measure.outage_db', 0, 'measure.target', 0.99, 'stop.trials', 8);");
%! unwind_protect_cleanup
%!   delete(path);
%! end_unwind_protect
%! assert(isnan(r.ci_high(strcmp(r.metric, 'max_users'))));
%! assert(any(~cellfun(@isempty, strfind(notes, 'no upper limit'))));
%! assert(numel(regexp(said, 'warning: [^\n]*no upper limit')), 1);
