using System.Numerics;
using Fama.Simulation.ChannelFiles;

namespace Fama.Native;

/// <summary>
/// Turns an array into gains by the user's word on what it holds, as a file's would be. Its one array is complex and is changed in place.
/// It starts with a real array's values as its real parts, and those of a second half, if there is one, as its imaginary parts.
/// </summary>
internal sealed unsafe class GainsJob : Job
{
    private const long EntriesBetweenLooks = 1 << 16;

    private readonly StatedValues? stated;
    private readonly long entries;

    public GainsJob(Options options, long entries)
        : base(threads: 1)
    {
        this.entries = entries;
        var form = Enum.Parse<ValueForm>(options.TakeText("form")!);
        Wording wording = Wording with { OfScenario = options.Take("in_scenario") == 1 };
        var source = new ChannelSource(options.TakeText("name")!) { Wording = wording };
        try
        {
            stated = StatedValues.Of(options.TakeText("columns"), form, source.Path, source.Spell);
        }
        catch (InvalidDataException refusal)
        {
            throw new InputException(refusal.Message, refusal);
        }
    }

    protected override void Run()
    {
        var gains = (Complex*)Arrays[0];
        for (long i = 0; stated is not null && i < entries; i++)
        {
            if (i % EntriesBetweenLooks == 0)
                Cancellation.ThrowIfCancellationRequested();
            gains[i] = stated.GainOf(gains[i].Real, gains[i].Imaginary);
        }
    }
}
