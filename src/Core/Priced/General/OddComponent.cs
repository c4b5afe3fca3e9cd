using MatchingGrpc.Core.Collections;

namespace MatchingGrpc.Core.Priced.General;

/// <summary>One of the <see cref="OddComponents{TPrice}"/>.</summary>
internal sealed class OddComponent<TPrice>(int number, int root, FlatList<int> vertices)
    where TPrice : unmanaged
{
    /// <summary>What its vertices hold in <see cref="VertexState{TPrice}.Component"/>.</summary>
    public int Number => number;

    public FlatList<int> Vertices => vertices;

    /// <summary>The vertex that had no mate within the component when that was last checked.</summary>
    public int Base { get; set; } = root;

    /// <summary>The edges that leave it. They are known only during the batch that found it.</summary>
    public int[] Boundary { get; set; } = [];

    /// <summary>Whether this batch found it.</summary>
    public bool IsNew { get; set; } = true;

    /// <summary>The sum of its degrees.</summary>
    public long Degrees { get; set; }

    /// <summary>How many more exits the next rise of its floor passes.</summary>
    public int Exits { get; set; }

    /// <summary>The price that its root had. No floor need be higher.</summary>
    public TPrice Ceiling { get; set; }

    /// <summary>How often its floor may still rise in the batch that found it.</summary>
    public int Rises { get; set; }

    /// <summary>How often its floor has been too high.</summary>
    public int Retreats { get; set; }
}
