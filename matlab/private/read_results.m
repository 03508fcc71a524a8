function results = read_results(path)
%READ_RESULTS Read results.csv into a struct with a field for each column.
%   A column of numbers is a vector, with NaN where a cell is empty. Any other is a cell array of text.

    lines = regexp(fileread(path), '[^\r\n]+', 'match');
    cells = regexp(strcat(lines(:), ','), '("[^"]*")+,|[^,]*,', 'match');
    cells = regexprep(vertcat(cells{:}), ',$', '');
    cells = strrep(regexprep(cells, '^"(.*)"$', '$1'), '""', '"');
    cells = regexprep(cells, '^''(\s*[-=+@])', '$1');  % the guard against formulas in spreadsheets

    results = struct();
    for column = 1:size(cells, 2)
        values = cells(2:end, column);
        % str2double alone would also take "1,2" and "i".
        others = regexprep(values, '^-?([0-9.]+(e[-+]?[0-9]+)?|Infinity)$', '', 'ignorecase');
        if all(cellfun(@isempty, others))
            values = str2double(strrep(values, 'Infinity', 'Inf'));
        end
        results.(cells{1, column}) = values;
    end
end
