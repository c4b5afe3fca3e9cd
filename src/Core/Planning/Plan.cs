using MatchingGrpc.Core.Editing;

namespace MatchingGrpc.Core.Planning;

/// <summary>What a batch that has passed its checks will do to the graph as it stands.</summary>
internal sealed class Plan
{
    public UpdateBatch Batch { get; set; } = new();

    /// <summary>Whether each update is its own edit, so that the <see cref="PlainEditor"/> applies the batch.</summary>
    public bool IsPlain { get; set; }

    /// <summary>
    /// Whether every update was looked up. If not, the batch is plain, its growth takes all that it names for new, and
    /// the ignored updates are found while it is applied.
    /// </summary>
    public bool IsExact { get; set; }

    /// <summary>The two vertices of each of the first updates, as the <see cref="Lookahead"/> found them.</summary>
    public ReadOnlyMemory<int> FoundEnds { get; set; }

    public Edits Edits { get; set; } = new();

    /// <summary>What its delta has to report beside the pairs, if anything.</summary>
    public Events? Events { get; set; }

    /// <summary>The positions of the updates that change nothing.</summary>
    public List<int> Ignored { get; } = [];

    /// <summary>At least what the graph grows by at any moment of the batch.</summary>
    public GraphSize Growth { get; set; }
}
