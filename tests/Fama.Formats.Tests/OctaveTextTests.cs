using System.Numerics;
using System.Text;

namespace Fama.Formats.Tests;

/// <summary>The texts are laid out as Octave 7.3 saves them, and the values are those that its load gives.</summary>
public class OctaveTextTests
{
    [Fact]
    public void The_last_of_two_variables_with_one_name_counts() =>
        Assert.Equal([new Complex(3, 0)], Content.Read(Saved(Scalar("H", 1), Scalar("G", 2), Scalar("H", 3)), "H").Entries);

    [Theory]
    [InlineData("s(2).h", 2)]
    [InlineData("s(:).h", 1, 2, 3, 4)]
    [InlineData("s(1,2).g", 7)]
    [InlineData("after", 9)]
    public void A_struct_array_has_elements(string path, params int[] values)
    {
        static string Field(string name, int first) => $"# name: {name}\n# type: cell\n# rows: 2\n# columns: 2\n"
            + string.Concat(Enumerable.Range(first, 4).Select(value => Scalar("<cell-element>", value)));
        using var file = ArrayFile.Open(
            Saved("# name: s\n# type: struct\n# ndims: 2\n 2 2\n# length: 2\n", Field("h", 1), Field("g", 5), Scalar("after", 9)));
        Assert.Equal(values, file.Find(path).Select(variable => (int)Content.Of(variable).Entries.Single().Real));
    }

    [Fact]
    public void A_line_of_a_string_starts_no_variable()
    {
        const string Text = "# name: note\n# type: string\n# elements: 1\n# length: 13\nb\n# name: H\nc\n\n\n";
        Assert.Equal([new Complex(1, 0)], Content.Read(Saved(Scalar("H", 1), Text), "H").Entries);
    }

    [Fact]
    public void A_literal_empty_element_is_an_empty_matrix()
    {
        const string Empty = "# name: <cell-element>\n# type: null_matrix\n# rows: 0\n# columns: 0\n\n\n";
        using var file = ArrayFile.Open(Saved("# name: c\n# type: cell\n# rows: 1\n# columns: 2\n", Empty, Scalar("<cell-element>", 3)));
        Assert.Equal([0, 0], file.Find("c{1}").Single().Shape);
    }

    [Fact]
    public void Spaces_at_the_ends_of_lines_are_no_part_of_a_name() =>
        Assert.Equal([new Complex(4, 0)], Content.Read(Saved(Scalar("H", 4).Replace("\n", " \n")), "H").Entries);

    private static string Scalar(string name, int value) => $"# name: {name}\n# type: scalar\n{value}\n\n\n";

    private static byte[] Saved(params string[] variables) => Encoding.UTF8.GetBytes("# Created by Octave\n" + string.Concat(variables));
}
