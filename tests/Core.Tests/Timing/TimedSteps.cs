using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Tests.Rules;
using Edge = (MatchingGrpc.Core.Vertex U, MatchingGrpc.Core.Vertex V);

namespace MatchingGrpc.Core.Tests;

/// <summary><see cref="RandomSteps"/> with deadlines and answers, and with places if the graph has a space.</summary>
internal sealed class TimedSteps(int seed, MatchingOptions options, bool allocates)
{
    private readonly Random _random = new(~seed);

    // A third of the seeds have extreme values, whose sums tell nothing about time.
    private readonly RandomSteps _steps = new((3 * seed) + (seed / 2 % 2), options, allocates);

    public Step[] Next(TimeModel model, HashSet<Edge> pairs) =>
        [.. _steps.Next(model.Rules, pairs).Select(step => Change(step, model.LastOffer))];

    private Step Change(Step step, long lastOffer) => step.Kind switch
    {
        _ when lastOffer > 0 && _random.Next(6) == 0 => step with
        {
            Kind = _random.Next(2) == 0 ? UpdateKind.Accept : UpdateKind.Decline,
            Number = Math.Max(1, lastOffer - _random.Next(3)),
            Settings = new() { Ttl = _random.Next(4) == 0 ? null : _random.Next(5) },
        },
        UpdateKind.Insert or UpdateKind.SetValue or UpdateKind.Delete or UpdateKind.SetEdges
            when options.Space is not null => step with
            {
                Kind = UpdateKind.Place,
                U = _random.Next(2) == 0 ? step.U : step.V,
                Number = _random.Next(12),
                Reach = _random.Next(4) == 0 ? _random.Next(9) : null,
                Settings = Timed(new(), reaches: true),
            },
        UpdateKind.Forbid or UpdateKind.AddVertex => step with { Settings = new() { Ttl = NextTtl() } },
        UpdateKind.SetVertex => step with { Settings = Timed(step.Settings, reaches: false) },
        _ when _random.Next(12) == 0 => step with { Kind = UpdateKind.SetVertex, Settings = Timed(new(), false) },
        _ => step,
    };

    private double? NextTtl() => _random.Next(3) == 0 ? null : _random.Next(12);

    private VertexSettings Timed(VertexSettings settings, bool reaches) => settings with
    {
        Ttl = _random.Next(9) == 0 ? double.PositiveInfinity : NextTtl(),
        Later = _random.Next(2) == 0 ? null :
        [
            .. Enumerable.Range(0, _random.Next(1, 3)).Select(_ => new Later(_random.Next(9))
            {
                Reach = reaches && _random.Next(3) > 0 ? _random.Next(9) : null,
                Priority = options.IsPriced && _random.Next(3) > 0 ? _random.Next(-1, 9) : null,
            }),
        ],
    };
}
