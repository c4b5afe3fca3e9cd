using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using MatchingGrpc.Actors;
using MatchingGrpc.Cli.Flags;

namespace MatchingGrpc.Cli.Serve;

/// <summary>A flag for each limit, under the name that its refusals use.</summary>
internal sealed partial class LimitFlags
{
    private readonly (Limit Limit, Option<long?> Flag)[] _flags = [.. Limit.All.Select(each => (each, FlagOf(each)))];

    public IEnumerable<Option> All => _flags.Select(each => each.Flag);

    public Limits Read(ParseResult parsed) => _flags.Aggregate(
        new Limits(),
        (limits, each) => parsed.GetValue(each.Flag) is long value ? each.Limit.With(limits, value) : limits);

    private static Option<long?> FlagOf(Limit limit) => limit == Limit.Memory
        ? Flag.Parsed<long?>(
            $"--{limit.Name}",
            "SIZE",
            $"{limit.Description} [default: the heap's or the container's limit]",
            $"a size from {limit.Least >> 20}M, such as 512M or 8G",
            text => ParseSize(text) is var size && size >= limit.Least && size <= limit.Most ? (long)size : null)
        : Flag.Number(
            $"--{limit.Name}", "N", $"{limit.Description} [default: {limit.Get(new Limits())}]",
            limit.Least, limit.Most);

    private static double ParseSize(string text) => Size().Match(text.ToUpperInvariant()) is { Success: true } size
        ? Math.ScaleB(
            double.Parse(size.Groups[1].Value, CultureInfo.InvariantCulture),
            size.Groups[2].Success ? 10 * (1 + "KMGT".IndexOf(size.Groups[2].Value[0])) : 0)
        : double.NaN;

    [GeneratedRegex(@"^([0-9]+(?:\.[0-9]+)?) ?(?:([KMGT])I?)?B?$")]
    private static partial Regex Size();
}
