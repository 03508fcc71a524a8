function write_npy(path, H)
%WRITE_NPY Save an array in NumPy's format, version 1.0, as doubles.
%   No MAT-file version serves both programs: -v6 and -v7 leave out an array
%   above 2 GiB, and Octave cannot write -v7.3.

    type = '<f8';
    if ~isreal(H), type = '<c16'; end
    header = sprintf('{''descr'': ''%s'', ''fortran_order'': True, ''shape'': (%s), }', type, sprintf('%d,', size(H)));
    % The 10 bytes before the header, the header and its line break fill a multiple of 64 bytes.
    header = [header, blanks(mod(-(numel(header) + 11), 64)), newline];

    file = fopen(path, 'w', 'ieee-le');
    if file < 0, cannot_write(path); end
    cleanup = onCleanup(@() fclose(file));
    fwrite(file, [147, double('NUMPY'), 1, 0], 'uint8');
    fwrite(file, numel(header), 'uint16');
    fwrite(file, double(header), 'uint8');

    piece = 2 ^ 16;  % so that H is never copied whole
    for first = 1:piece:numel(H)
        values = reshape(full(double(H(first:min(first + piece - 1, end)))), 1, []);
        if ~isreal(H), values = [real(values); imag(values)]; end
        if fwrite(file, values, 'double') < numel(values), cannot_write(path); end
    end
end

function cannot_write(path)
    error('fama:command', 'Cannot write %s. Make room there, or set TMPDIR to another folder.', path);
end
