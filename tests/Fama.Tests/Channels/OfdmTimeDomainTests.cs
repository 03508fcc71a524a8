using System.Numerics;
using Fama.Channels;
using MathNet.Numerics.IntegralTransforms;

namespace Fama.Tests.Channels;

/// <summary>A subframe of 14 OFDM symbols at 15.36 MHz, sent sample by sample through the taps.</summary>
public class OfdmTimeDomainTests
{
    private const int Fft = 1024, Symbols = 14, Users = 3, Port = 4;
    private const double SamplesPerNs = Fft * 15e3 * 1e-9;
    private static readonly OfdmCarrier Carrier = new(52, 15);
    private static readonly FluidAntenna Antenna = new((5, 3), (3, 1.6));

    [Theory]
    [InlineData(DelayProfile.C, 30)]
    [InlineData(DelayProfile.E, 220)]
    public void Delays_within_the_prefix_give_the_per_subcarrier_model(DelayProfile profile, double spreadNs)
    {
        WidebandModel[] models =
            [new ClusteredDelayLine(Antenna, Carrier, profile, spreadNs), new TappedDelayLine(Antenna, Carrier, profile, spreadNs)];
        foreach (WidebandModel model in models)
        {
            Assert.Equal(0, model.LeakedShare);
            Assert.InRange(LargestError(model), 0, 1e-10);
        }
    }

    [Fact]
    public void Delays_beyond_the_prefix_do_not()
    {
        var model = new ClusteredDelayLine(Antenna, Carrier, DelayProfile.C, 1000);
        Assert.True(model.LeakedShare > 0);
        Assert.InRange(LargestError(model), 1e-2, 10);
    }

    // The normal prefix is 72 samples, and 80 at the start of each half subframe.
    private static int Prefix(int symbol) => symbol % 7 == 0 ? 80 : 72;

    private static int Bin(int subcarrier) => (subcarrier - Carrier.Subcarriers / 2 + Fft) % Fft;

    private static double LargestError(WidebandModel model)
    {
        var channel = (TappedChannel)model.Draw(Users, seed: 1);
        var random = new Random(1);
        Complex[] Qpsk() => [.. Enumerable.Range(0, Carrier.Subcarriers).Select(_ => Complex.FromPolarCoordinates(1, Math.PI / 2 * (random.Next(4) + 0.5)))];
        Complex[][][] sent = [.. Enumerable.Range(0, Users).Select(_ => Enumerable.Range(0, Symbols).Select(_ => Qpsk()).ToArray())];
        var received = new Complex[15 * Fft + Fft];
        for (int user = 0; user < Users; user++)
        {
            for (int tap = 0; tap < model.DelaysNs.Length; tap++)
            {
                // Taps are referred to the middle of the band, half a subcarrier below the FFT's zero.
                double delay = model.DelaysNs[tap] * SamplesPerNs;
                AddEcho(received, sent[user], channel.Taps(user)[tap][Port] * Complex.FromPolarCoordinates(1, -Math.PI * delay / Fft), delay);
            }
        }

        double largest = 0;
        for (int symbol = 0, start = 0; symbol < Symbols; start += Prefix(symbol++) + Fft)
        {
            Complex[] window = received[(start + Prefix(symbol))..(start + Prefix(symbol) + Fft)];
            Fourier.Forward(window, FourierOptions.NoScaling);
            for (int f = 0; f < Carrier.Subcarriers; f++)
            {
                Complex expected = Enumerable.Range(0, Users).Aggregate(Complex.Zero, (sum, user) => sum + channel[Port, user, f] * sent[user][symbol][f]);
                largest = Math.Max(largest, (window[Bin(f)] / Fft - expected).Magnitude);
            }
        }

        return largest;
    }

    // A delay is whole samples less a fraction. The fraction is exact: the waveform is sampled that much later in each symbol.
    private static void AddEcho(Complex[] received, Complex[][] symbols, Complex gain, double delay)
    {
        int time = (int)Math.Ceiling(delay);
        double fraction = time - delay;
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            var samples = new Complex[Fft];
            for (int f = 0; f < Carrier.Subcarriers; f++)
                samples[Bin(f)] = symbols[symbol][f] * Complex.FromPolarCoordinates(1, 2 * Math.PI * (f - Carrier.Subcarriers / 2) * fraction / Fft);
            Fourier.Inverse(samples, FourierOptions.NoScaling);
            for (int n = -Prefix(symbol); n < Fft; n++) received[time++] += gain * samples[(n + Fft) % Fft];
        }
    }
}
