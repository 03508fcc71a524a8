using System.Globalization;
using System.Numerics;
using System.Text;
using Fama.Formats.Text;

namespace Fama.Formats.Tests;

public class TableTests
{
    private static readonly Content Square = new([2, 2], [new(0, 1), new(-2, 0), new(0.5, 0), new(0, -4)]);

    public static TheoryData<string> Cases => [.. Directory.GetFiles(Content.Fixture("cases")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Cases))]
    public void One_channel_as_people_save_it_reads_the_same_in_any_locale(string name)
    {
        double[] real = [0.5, -0.75, 0.25, 1.5, 0.25, -1.25, -0.25, 1, 0.5, 0.75, -0.5, 1.75, -1, 0, -0.25];
        double[] imaginary = [1.25, -0.5, 0.5, 0, -1, 0.75, -0.75, 0.5, -0.25, -1.5, 0.25, 1, 0.5, 1.5, -1.25];
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "~");
        CultureInfo.CurrentCulture = odd;
        try
        {
            new Content([5, 3], [.. real.Zip(imaginary, (re, im) => new Complex(re, im))])
                .AssertSame(Content.Read(File.ReadAllBytes(Content.Fixture($"cases/{name}"))));
        }
        finally
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        }
    }

    [Theory]
    [InlineData("i,-2\n0.5,-4i")]
    [InlineData("sep=;\n1i;-2\n0,5;-4i")]
    [InlineData("Date,2024-01-05,,\nRun 3\n\n,a,b,\n,1i,-2,\n,0.5,-4i,\n\nMeasured in room 2")]
    [InlineData("Frequency,6e9\na,b\n1i,-2+0i\n0.5,-4i")]
    [InlineData("% from MATLAB\n0 + 1i   -2 + 0i\n0.5 + 0i   0 - 4i")]
    [InlineData("(0,1) (-2,0)\n(0.5,0) (0,-4)")]
    [InlineData("\"0+1i\",\"-2\"\n\"0,5\",\"0-4i\"")]
    [InlineData("１i，−2\n0．5，−4i")]
    [InlineData("Port 1,1i,-2\nPort 2,0.5,-4i")]
    [InlineData("port,1,2\n1,1i,-2\n2,0.5,-4i")]
    [InlineData("port,User 2,User 1\n2,-4i,0.5\n1,-2,1i")]
    [InlineData("a,b,remarks\n1i,-2,\n0.5,-4i,\"bent, \"\"old\"\" cable\"")]
    [InlineData("re1,im1,re2,im2\n0,1,-2,0\n0.5,0,0,-4")]
    [InlineData("imag_b,real_a,real_b,imag_a\n0,0,-2,1\n-4,0.5,0,0")]
    [InlineData("I1,Q1,I2,Q2\n0,1,-2,0\n0.5,0,0,-4")]
    [InlineData("User 1,,User 2,\nRe,Im,Re,Im\n0,1,-2,0\n0.5,0,0,-4")]
    [InlineData("# Re1 Im1 Re2 Im2\n0,1,-2,0\n0.5,0,0,-4")]
    [InlineData("Amplitude 1;Phase 1 (°);Amplitude 2;Phase 2 (°)\n1;90;2;180\n0,5;0;4;-90")]
    [InlineData("mag1,phase1,mag2,phase2\n,deg,,deg\n1,90,2,180\n0.5,0,4,-90")]
    [InlineData("rx,tx,power,phase_deg\n1,1,1,90\n1,2,4,180\n2,1,0.25,0\n2,2,16,270")]
    [InlineData("PortIndex,UE,h,snr\n7,b,1i,3\n9,a,-4i,3\n7,a,-2,3\n9,b,0.5,3")]
    [InlineData(",a,b\nport10,0.5,-4i\nport9,1i,-2")]
    [InlineData("port,user,h\nP10,UE2,-4i\nP10,UE1,0.5\nP9,UE2,-2\nP9,UE1,1i")]
    [InlineData("rx,tx,|h|^2,angle_deg\n1,1,1,90\n1,2,4,180\n2,1,0.25,0\n2,2,16,270")]
    [InlineData("a,b,mount,remarks\n1i,-2,Antenna 1,\n0.5,-4i,Antenna 1,position 3")]
    [InlineData("rx,tx,abs(h)**2,phase_deg\n1,1,1,90\n1,2,4,180\n2,1,0.25,0\n2,2,16,270")]
    [InlineData("rx,tx,SNR (dB),mag,phase_deg\n1,1,9,1,90\n1,2,9,2,180\n2,1,9,0.5,0\n2,2,9,4,270")]
    [InlineData("port,user,h\n1+0i,1+0i,1i\n1+0i,2+0i,-2\n2+0i,1+0i,0.5\n2+0i,2+0i,-4i")]
    [InlineData("rx,tx,mag_sq,Phase shift in deg\n1,1,1,90\n1,2,4,180\n2,1,0.25,0\n2,2,16,270")]
    [InlineData("rx,tx,Amplitude (a.u.),phase_deg\n1,1,1,90\n1,2,2,180\n2,1,0.5,0\n2,2,4,270")]
    [InlineData("```csv\n1i,-2\n0.5,-4i\n```")]
    [InlineData("Horn, 12\" dish\n# a 3\" cable\na,b,remarks\n1i,-2,gap 5\"\n0.5,-4i,gap 6\"")]
    [InlineData("\"User\n1\",\"User\r\n2\",remarks\n1i,-2,\"bent,\n\n3,4,x\"\n0.5,-4i,")]
    [InlineData("port,user,h\n1,\"Alice\nat the door\",1i\n1,Bob,-2\n2,Alice,0.5\n2,Bob,-4i")]
    [InlineData("Alice,,Bob,\nAmp,Phase_deg,Amp,Phase_deg\n1,90,2,180\n0.5,0,4,-90")]
    [InlineData("1i,-2\r\r\n0.5,-4i\r\r\n")]
    [InlineData("1i \t -2\n  0.5+0i   -4i ")]
    [InlineData("port,a,b\nSpare,1i,-2\nP2,0.5,-4i")]
    [InlineData("# S dB\n1i,-2\n0.5,-4i")]
    public void Forms_of_one_table(string text) => Square.AssertSame(Read(text));

    [Theory]
    [InlineData("gain", "1i,-2\n0.5,-4i")]
    [InlineData("re,im", "0,1,-2,0\n0.5,0,0,-4")]
    [InlineData("skip,port,im,re", "t,n,a,b,c,d\n0.1,9,0,0.5,-4,0\n0.2,8,1,0,0,-2")]
    [InlineData("user,port,power,deg", "1,1,1,90\n2,1,4,180\n1,2,0.25,0\n2,2,16,270")]
    [InlineData("power,deg", "rx,mag_sq,aoa,tx\n1,1,90,1\n1,4,180,2\n2,0.25,0,1\n2,16,270,2")]
    [InlineData("re,im", ",0,1,2,3\n0,0,1,-2,0\n1,0.5,0,0,-4")]
    [InlineData("re,im", "A,0,1,-2,0\nB,0.5,0,0,-4")]
    [InlineData(" user2, user1", "Interferer,Desired\n-2,1i\n-4i,0.5")]
    [InlineData("gain", "x_user2,x_user1\n-2,1i\n-4i,0.5")]
    public void Stated_columns_overrule_the_headings(string columns, string text)
    {
        var read = Read(text, new() { Columns = columns });
        bool byUser = columns.StartsWith("user", StringComparison.Ordinal);
        Square.AssertSame(byUser ? Content.Generate([2, 2], index => read[[index[1], index[0]]]) : read);
    }

    [Theory]
    [InlineData("db", 10)]
    [InlineData("loss_db", 0.1)]
    [InlineData("power", 4.47213595499958)]
    [InlineData("amplitude", 20)]
    public void A_stated_size_becomes_an_amplitude(string columns, double amplitude) =>
        Assert.Equal(amplitude, Read("port,x\n1,20\n2,0", new() { Columns = columns }).Entries[0].Real, 1e-14);

    [Theory]
    [InlineData("port,decibel", "'decibel' is not something that a column can hold")]
    [InlineData("re,im", "it has 3 columns, and re,im states 2")]
    [InlineData("re,im,gain", "column 3 is in no pair")]
    [InlineData("skip,skip,deg", "0 amplitude and 1 phase")]
    [InlineData("", "states 0")]
    public void Columns_that_do_not_fit_are_refused(string columns, string cause) => Assert.Contains(
        cause,
        Assert.Throws<InvalidDataException>(() => Read("0.5,2,3\n4,5.5,6", new() { Columns = columns })).Message,
        StringComparison.Ordinal);

    [Theory]
    [InlineData("1,-3.5,-20\n2,-6,-1.5", "column 1 may be an index")]
    [InlineData("1,1,-35\n1,2,-20\n2,1,-61\n2,2,-15", "column 1 may be an index")]
    [InlineData("x,user1,user2\n0.1,-3.5,-20\n0.2,-6,-1.5", "column 'x' may be an index or a position")]
    [InlineData("h11,h12,h21,h22\n-3.5,-20,-6,-1.5", "run over several axes")]
    public void A_word_for_the_values_does_not_make_values_of_every_column(string text, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => Read(text, new() { Columns = "db" })).Message, StringComparison.Ordinal);

    [Fact]
    public void Each_column_is_accounted_for()
    {
        using var file = ArrayFile.Open("port,user,snr,foo_dB,foo_phase_deg\n1,1,20,3.5,9"u8.ToArray());
        Assert.Equal("'port' as port; 'user' as user; 'snr' as skip; 'foo_dB' as db; 'foo_phase_deg' as deg", file.Variables[0].Columns);
    }

    [Fact]
    public void Decibels_and_radians_make_a_gain()
    {
        var gains = Read("Gain_dB,Phase [rad]\n20,1\n-20,-2").Entries;
        Assert.Equal(0, Complex.Abs(gains[0] - Complex.FromPolarCoordinates(10, 1)) + Complex.Abs(gains[1] - Complex.FromPolarCoordinates(0.1, -2)), 1e-14);
    }

    [Theory]
    [InlineData("port1,port2\n1i,2i\n3i,4i", "user,port")]
    [InlineData("user,a,b\n1,1i,2i\n2,3i,4i", "user,port")]
    [InlineData("Packet,Sub-carrier,Rx,u1,u2\n1,1,1,1i,2i", "sample,subcarrier,port,user")]
    [InlineData(",0,1\nuser1,1i,2i\nuser2,3i,4i", "user,port")]
    [InlineData("Port A,Port B\n1i,2i\n3i,4i", "user,port")]
    [InlineData("Desired,1i,2i\nInterferer 1,3i,4i", "user,port")]
    [InlineData("\"User\n1\",1i,2i\n\"User\n2\",3i,4i", "user,port")]
    [InlineData("sample,tx1_rx1,tx1_rx2,tx2_rx1,tx2_rx2\n1,1i,2i,3i,4i", "sample,user,port")]
    [InlineData("port1_user1,port1_user2,port2_user1,port2_user2\n1i,2i,3i,4i", "sample,port,user")]
    public void Headings_name_the_axes(string text, string axes)
    {
        using var file = ArrayFile.Open(Encoding.UTF8.GetBytes(text));
        Assert.Equal(axes, string.Join(',', file.Variables[0].Axes!));
    }

    [Theory]
    [InlineData("amplitude,phase\n1,90\n2,0", "--phase deg or --phase rad")]
    [InlineData("# amp phase\n1 90\n2 0", "--phase deg or --phase rad")]
    [InlineData("amp,phase_deg\n-3,90\n-6,0", "negative values, so they may be decibels")]
    [InlineData("size,phase_deg\n3,90\n6,0", "0 amplitude and 1 phase columns")]
    [InlineData("amplitude,phase\n1.5,2,3,4\n5,6,7,8", "2 headings above 4 columns")]
    [InlineData("1∠90°,2i\n3i,4i", "line 1, column 1: '1∠90°' is not a number. Put amplitude and phase in two columns")]
    [InlineData("1+2x,3+4x\n1i,2i\n3i,4i", "line 1, column 1")]
    [InlineData("oops,3+4i\n1i,2i\n3i,4i", "line 1, column 1")]
    [InlineData("1i,2i\n#DIV/0!,4i\n5i,6i\n7i,8i", "line 2, column 1")]
    [InlineData("re,im\n(0.5),1\n2,3\n4,5", "Brackets may mean a negative number")]
    [InlineData("1i,2i\n3i,4i,5i\n6i,7i\n8i,9i", "line 2 has 3 values")]
    [InlineData("1i\n3i,4i\n6i,7i", "line 1 has 1 values")]
    [InlineData("1i,2i\nSecond sample\n3i,4i", "line 2: 'Second sample' stands between rows")]
    [InlineData("   1.0e-03 *\n\n1 + 2i  3 + 4i\n5 + 6i  7 + 8i", "line 1")]
    [InlineData("1,234\t5,678\n2,345\t12", "--decimal point or --decimal comma")]
    [InlineData("0.5;1,5\n2.5;3.5", "mixes points and commas")]
    [InlineData("1,2,3\n0.5,4,6\n7,8,9.5", "--header yes or --header no")]
    [InlineData("1,1,0.5,1.5\n2,1,0.25,1\n1,2,3,4\n2,2,5,6", "--columns port,user,re,im")]
    [InlineData("k,u,re,im\n1,1,0.5,1\n2,1,2,3\n1,2,4,5\n2,2,6,7", "column 'k' is real")]
    [InlineData("x,h1,h2\n0.1,1i,2i\n0.3,3i,4i", "column 'x' is real while the others are complex")]
    [InlineData("band,h\nlow,1i\nlow,2i\nhigh,3i\nhigh,4i", "column 'band' holds text")]
    [InlineData("port,user,h\n1,1,1i\n1,2,2i\n2,1,3i", "no line holds port 2, user 2")]
    [InlineData("port,user,h\n1,1,1i\n1,2,2i\n1,1,3i", "lines 2 and 4 both hold port 1, user 1")]
    [InlineData("port,user,a,b\n1,1,0.5,2\n2,1,3,4", "whose meaning is not known")]
    [InlineData("Port,User\n", "no table of numbers")]
    [InlineData("0.0,1i,2i\n0.1,3i,4i\n0.2,5i,6i", "column 1 is real while the others are complex")]
    [InlineData(",,0,1\n0,0,1i,2i\n0,1,3i,4i\n1,0,5i,6i\n1,1,7i,8i", "column 1 is real while the others are complex")]
    [InlineData(",index,0,1\n0,5,1i,2i\n1,7,3i,4i", "column 'index' is real")]
    [InlineData(",0,1\n0,1i,2i\n1,3i,4i\n0,5i,6i\n1,7i,8i", "column 1 numbers the rows more than once")]
    [InlineData(",0,1\n0,1i,2i\n1,3i,4i\n,0,1\n0,5i,6i\n1,7i,8i", "line 4 repeats the headings")]
    [InlineData("h_1_1,h_1_2,h_2_1,h_2_2\n1i,2i,3i,4i", "--columns port1_user1,port1_user2")]
    [InlineData("user1_dB,user2_dB\n-3.5,-20\n-6,-1.5", "may hold decibels")]
    [InlineData("PL (dB),phase_deg\n80.5,3", "'PL (dB)' has the unknown word 'pl'")]
    [InlineData("IL_dB,phase_deg\n80.5,3", "'IL_dB' has the unknown word 'il'")]
    [InlineData("att_dB,phase_deg\n80.5,3", "'att_dB' has the unknown word 'att'")]
    [InlineData("pathloss,phase_deg\n80.5,3", "among column 'pathloss'")]
    [InlineData("abs2,phase_deg\n0.5,3", "'abs2' has the unknown word '2'")]
    [InlineData("gain_dB,azimuth (°)\n0.5,3", "there may be no phase")]
    [InlineData("S11,S12,S21,S22\n1i,2i,3i,4i", "run over several axes")]
    [InlineData("power_dBm,angle_deg\n-3,20", "'angle_deg' may be a direction")]
    [InlineData("log_magnitude,phase_deg\n3,20", "has the unknown word 'log'")]
    [InlineData("0.1+0i,1i\n0.2+0i,2i", "column 1 is real while the others are complex")]
    [InlineData("re1,im1,mag2,phase2_deg\n1,2,3,4", "column 'mag2' is real")]
    [InlineData("Rx1-Tx1,1i\nRx1-Tx2,2i", "column 1 holds text")]
    [InlineData("port1 port2\nA 1i 2i\nB 3i 4i", "2 headings above 3 columns")]
    [InlineData("Port 1,1i,2i\nPort 2,3i,4i\nSomme,4i,6i", "line 3: the row 'Somme' may sum up the others")]
    [InlineData("Port 1,1i,2i\nPort 2,3i,4i\nTotal (2 ports),4i,6i", "the row 'Total (2 ports)'")]
    [InlineData("Port 1,1i,2i\nPort 2,3i,4i\nPorts 1-2,4i,6i", "the row 'Ports 1-2'")]
    [InlineData("A,1i,2i\nB,3i,4i\nMax,3i,4i", "the row 'Max'")]
    [InlineData("A,1i,2i\nB,3i,4i\n\nGrand total,4i,6i", "line 4: the row 'Grand total'")]
    [InlineData("port,user,h\n1,a,1i\n1,b,2i\n1,Mean,1.5i", "line 4: the row 'Mean'")]
    [InlineData("Port 1,1i,2i\nPort 2,3i,4i\n,4i,6i", "line 3: column 1 is empty")]
    [InlineData("a,b,Sum\n1i,2i,3i\n3i,4i,7i", "column 'Sum' may sum up the others")]
    [InlineData("a,b,remarks\n1i,2i,x\n1i,2i,\"bent\n3i,4i,y\n5i,6i,\"old\"", "line 3 opens a quotation mark that is not closed")]
    [InlineData("n,csi\n5,\"[1, 2, 3, 4]\"\n9,\"[5, 6, 7, 8]\"", "column 'csi' holds text")]
    [InlineData("n;csi\n5;{1 2 3 4}\n9;{5 6 7 8}", "column 'csi' holds text")]
    [InlineData("n,m,csi\n5,7,1 2 3 4\n9,7,5 6 7 8", "column 'csi' holds text")]
    public void What_is_ambiguous_or_wrong_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Read(text)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("1i,2i\n3i,4i\n\n5i,6i\n7i,8i", "2x2x2", "If each is a sample, give --axes sample,port,user")]
    [InlineData("# 1\n1i,2i\n3i,4i\n# 2\n5i,6i\n7i,8i\n# End", "2x2x2", "one matrix, --axes port,port,user")]
    [InlineData("port1,port2\n\n1i,2i\n\n3i,4i\n\n\n\n5i,6i\n\n7i,8i", "2x2x2", "--axes sample,user,port")]
    [InlineData("1i,2i\n3i,4i\n5i,6i\n,\n7i,8i", "1x4x2", "2 blocks, the second from line 5. They differ in length")]
    public void Blocks_of_rows_make_an_axis_that_the_user_must_name(string text, string shape, string doubt)
    {
        using var file = ArrayFile.Open(Encoding.UTF8.GetBytes(text));
        var table = file.Variables[0];
        Assert.Equal((shape, null), (table.ShapeText, table.Axes));
        Assert.Contains(doubt, table.AxesDoubt, StringComparison.Ordinal);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], Content.Of(table).Entries.Select(entry => entry.Imaginary));
    }

    [Fact]
    public void Bytes_that_are_not_UTF8_do_no_harm_in_titles_labels_and_remarks() => Square.AssertSame(Content.Read(
        Encoding.Latin1.GetBytes("Meßreihe\nPosition (µm);Müller;Jörg;Notiz\n1;1i;-2;schön\n2;0,5;-4i;20 °C")));

    [Theory]
    [InlineData("")]
    [InlineData("\"")]
    public void A_row_without_end_is_refused(string start) => Assert.Contains(
        "over 2^22 characters",
        Assert.Throws<InvalidDataException>(() => Read(start + new string('1', 40 << 20))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void Every_digit_counts()
    {
        var random = new Random(1);
        string[] cells = [.. Enumerable.Range(0, 20_000).Select(_ => BitConverter.Int64BitsToDouble(random.NextInt64(0x7ff0L << 48))
            .ToString($"e{random.Next(25)}", CultureInfo.InvariantCulture))];
        Assert.Equal(
            cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
            Read(string.Join('\n', cells)).Entries.Select(entry => entry.Real));
    }

    [Fact]
    public void Columns_may_run_over_ports_and_users() =>
        (Square with { Shape = [1, 2, 2] }).AssertSame(Read("rx1_tx1,rx2_tx1,rx1_tx2,rx2_tx2\n1i,0.5,-2,-4i"));

    [Fact]
    public void A_line_ending_counts_once_wherever_it_falls_in_a_long_file()
    {
        for (int shift = 0; shift < 4; shift++)
        {
            string text = new string(' ', shift) + string.Concat(Enumerable.Repeat("1i\r\n", 10_000)) + "2x";
            Assert.StartsWith("line 10001,", Assert.Throws<InvalidDataException>(() => Read(text)).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        Assert.Equal([1234, 5678], Read("1,234\t5,678", new() { DecimalComma = false }).Entries);
        Assert.Equal([1.234, 5.678], Read("1,234\t5,678", new() { DecimalComma = true }).Entries);
        Assert.Equal([1, 2, 3, 0.5, 4, 6], Read("1,2,3\n0.5,4,6", new() { Header = false }).Entries);
        Assert.Equal([0.5, 4, 6], Read("1,2,3\n0.5,4,6", new() { Header = true }).Entries);
        Assert.Equal([new Complex(0, 2), 3], Read("amplitude,phase\n2,90\n3,0", new() { PhaseInDegrees = true }).Entries);
    }

    [Fact]
    public void A_user_without_values_is_missing_and_not_left_out() =>
        Assert.Equal([false, true, false, true], Read("h1,h2\n1i,\n2i,").Entries.Select(Complex.IsNaN));

    [Fact]
    public void A_missing_value_is_NaN_and_its_line_is_named()
    {
        using var file = ArrayFile.Open("1i,2i\n#N/A,3i\n4i,\n5i,6i\n"u8.ToArray());
        Assert.Equal([2, 5], Content.Of(file.Variables[0]).Entries.Index().Where(entry => Complex.IsNaN(entry.Item)).Select(entry => entry.Index));
        Assert.Contains("missing values are read as NaN, as in line 2, column 1", file.Notes);
    }

    [Theory]
    [InlineData("1e-3-2E+2j", 1e-3, -200)]
    [InlineData("1.5D2", 150, 0)]
    [InlineData("2,5E\u22121", 0.25, 0)]
    [InlineData("-.5+i", -0.5, 1)]
    [InlineData("2i+1", 1, 2)]
    [InlineData("1 - 2*I", 1, -2)]
    [InlineData("'-1+2i", -1, 2)]
    [InlineData("1,250.25", 1250.25, 0)]
    [InlineData("2.400.000", 2.4e6, 0)]
    [InlineData("(nan+infj)", double.NaN, double.PositiveInfinity)]
    public void Numbers_are_read(string cell, double real, double imaginary)
    {
        Assert.Equal(new Complex(real, imaginary), Read($"a;b\n{cell};1i", new() { Columns = "gain" }).Entries[0]);
    }

    [Fact]
    public void Near_numbers_are_not() =>
        Assert.DoesNotContain(
            ["", "-", ".", "1 2", "1+2", "1i+2i", "1e", "1.2.3", "0x10", "1-", "5%", "2024-01-05", "info", "im", "1+2i3", "1,25.5"],
            cell => NumberParser.IsNumber(cell));

    private static Content Read(string text, ReadOptions? options = null) => Content.Read(Encoding.UTF8.GetBytes(text), null, options);
}
