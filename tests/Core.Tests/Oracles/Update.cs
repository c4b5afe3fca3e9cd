using MatchingGrpc.Core.Hosting.Data;

namespace MatchingGrpc.Core.Tests.Oracles;

/// <summary>An update in plain form. A removal names its vertex as U if it is left, and otherwise as V.</summary>
internal readonly record struct Update(UpdateKind Kind, string U, string V, double Weight = 0)
{
    public static Update Insert(object u, object v) => new(UpdateKind.Insert, $"{u}", $"{v}");

    public static Update Delete(object u, object v) => new(UpdateKind.Delete, $"{u}", $"{v}");

    public static UpdateBatch ToBatch(IEnumerable<Update> updates)
    {
        var batch = new UpdateBatch();
        foreach ((UpdateKind kind, string u, string v, double weight) in updates)
        {
            _ = kind switch
            {
                UpdateKind.Insert => batch.Insert(u, v),
                UpdateKind.Delete => batch.Delete(u, v),
                UpdateKind.SetWeight => batch.SetWeight(u, v, weight),
                _ => batch.RemoveVertex(u + v, u.Length > 0 ? Side.Left : Side.Right),
            };
        }

        return batch;
    }
}
