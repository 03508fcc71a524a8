function [status, said] = system(line)
%SYSTEM Stands in for MATLAB's, which runs the user's shell. Octave's own always runs sh.
    setenv('LINE_FOR_TCSH', line);
    [status, said] = builtin('system', 'tcsh -f -c "$LINE_FOR_TCSH" 2>&1');
end
