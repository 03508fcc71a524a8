using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Fama.Combining;
using Fama.Nr;
using Fama.Nr.Modulation;
using Fama.Numerics;

namespace Fama.Simulation.Links;

/// <summary>Sends one PDSCH transport block through the other users' symbols and the noise. Each worker owns its own.</summary>
internal sealed class CodedModem : IModem
{
    private const int SubcarriersInPrb = 12;

    // 180 dB: no block tells it from more, and the LLRs stay finite.
    private const double LargestSinr = 1e18;

    private readonly TransportEncoder encoder;
    private readonly TransportDecoder decoder;
    private readonly Modem modem;
    private readonly ResourceGrid grid;
    private readonly InterferencePlusNoise disturbance;
    private readonly ulong[] payload;
    private readonly byte[] decoded;
    private readonly AlignedBuffer<float> amplitudes;
    private readonly AlignedBuffer<float> sinr;
    private WantedBias? bias;

    public CodedModem(TransportFormat format, LdpcAlgorithm algorithm, int iterations)
        : this(format, new TransportDecoder(format, algorithm, iterations))
    {
    }

    public CodedModem(TransportFormat format, TransportDecoder decoder)
    {
        this.decoder = decoder;
        encoder = new TransportEncoder(format);
        var scrambling = new GoldSequence(GoldSequence.PdschInitial(rnti: 1, codeword: 0, identity: 0));
        modem = new Modem(format.BitsPerSymbol, format.Symbols, scrambling, Simd.Bits);
        grid = new ResourceGrid(format.Symbols, SubcarriersInPrb * format.Prbs);
        disturbance = new InterferencePlusNoise(grid, format.BitsPerSymbol);
        payload = new ulong[(format.Size + 63) / 64];
        decoded = new byte[format.Size / 8];
        amplitudes = new AlignedBuffer<float>(modem.PaddedSymbols);
        sinr = new AlignedBuffer<float>(modem.PaddedSymbols);
    }

    public LinkErrors Send(Reception reception, TrialKey key) => new(Fails(reception, key) ? 1 : 0, Sent: 1);

    /// <summary>Whether the trial's block is lost: a CRC fails, or the bits are not the ones sent.</summary>
    public bool Fails(Reception reception, TrialKey key)
    {
        Transmit(reception, key);
        return !decoder.DecodePlanes(decoded) || !Payload.SequenceEqual(decoded);
    }

    /// <summary>Everything up to the decoder, whose LLRs it fills.</summary>
    public void Transmit(Reception reception, TrialKey key)
    {
        new RandomStream(key, 0, Purpose.Payload).Fill(payload);
        var bits = encoder.EncodePlanes(Payload);
        disturbance.Draw(reception, key);
        if (reception.IsBiased)
        {
            bias ??= new WantedBias(grid, modem.PaddedSymbols);
            for (int axis = 0; axis < 2; axis++)
                modem.Map(bits, axis, bias.Sent(axis).Span);
            bias.AddTo(disturbance, reception);
        }

        grid.Spread(reception.AssumedSinr, LargestSinr, sinr.Span);
        for (int axis = 0; axis < 2; axis++)
        {
            modem.Map(bits, axis, amplitudes.Span);
            TensorPrimitives.Add(amplitudes.Span, disturbance[axis][..amplitudes.Span.Length], amplitudes.Span);
            modem.Demap(amplitudes.Span, sinr.Span, axis, decoder.Llrs);
        }
    }

    private ReadOnlySpan<byte> Payload => MemoryMarshal.AsBytes(payload.AsSpan())[..decoded.Length];
}
