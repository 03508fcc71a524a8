namespace Fama.Cli.Plots;

/// <summary>The words and units that plots use for columns, metrics and their values.</summary>
internal static class Labels
{
    public static string Axis(string name) => name switch
    {
        "users" => "Users",
        "snr_db" => "SNR (dB)",
        "rf_chains" => "RF chains",
        "mcs" => "MCS index",
        "outage_db" => "SINR threshold (dB)",
        "interferer_db" => "Power of each interferer (dB)",
        "delay_spread_ns" => "Delay spread (ns)",
        "size" => "Antenna size (wavelengths)",
        "rice_factor" => "Rice factor (linear)",
        "spacing_khz" => "Subcarrier spacing (kHz)",
        "bandwidth_mhz" => "Bandwidth (MHz)",
        "prbs" => "PRBs",
        "sinr_db_mean" => "Mean SINR (dB)",
        "sinr_db_median" => "Median SINR (dB)",
        "sinr_db_p10" => "10th percentile of SINR (dB)",
        "rate" => "Rate per user (bit/s/Hz)",
        "outage" => "Outage probability",
        "ser" => "Symbol error rate",
        "bler" => "Block error rate",
        "spectral_efficiency" => "Spectral efficiency per user (bit/s/Hz)",
        "max_users" => "Most users that meet the target",
        "" => "",
        _ => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' '),
    };

    /// <summary>A value with what it is a value of, for a legend or a title.</summary>
    public static string Value(string column, string value) => column switch
    {
        _ when value.Length == 0 => $"no {column.Replace('_', ' ')}",
        "method" or "modulation" or "model" or "preset" or "panel" or "decoder" => Name(value),
        "rf_chains" => value == "1" ? "1 RF chain" : $"{value} RF chains",
        "users" => value == "1" ? "1 user" : $"{value} users",
        "ports" or "paths" or "iterations" or "training_symbols" => $"{value.Replace('x', '×')} {column.Replace('_', ' ')}",
        "size" => $"{value.Replace('x', '×')} λ",
        "snr_db" => $"SNR {value} dB",
        "outage_db" => $"below {value} dB",
        "interferer_db" => $"interferers at {value} dB",
        "delay_spread_ns" => $"delay spread {value} ns",
        "mcs" => $"MCS {value}",
        "covariance" => $"{value} covariance",
        _ => $"{column.Replace('_', ' ')} = {value}",
    };

    /// <summary>A name as papers print it.</summary>
    public static string Name(string value) => value switch
    {
        "eps" or "ips" or "dps" or "ss" or "cuma" or "qpsk" or "awgn" => value.ToUpperInvariant(),
        "geport" => "GEPort",
        "16qam" or "64qam" or "256qam" => $"{value[..^3]}-QAM",
        ['c' or 't', 'd', 'l', '-', _] => value.ToUpperInvariant(),
        _ => value.Replace("ghz-", " GHz ", StringComparison.Ordinal),
    };
}
