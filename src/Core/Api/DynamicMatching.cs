using System.Text;
using MatchingGrpc.Core.Hosting;
using MatchingGrpc.Core.Hosting.Data;
using MatchingGrpc.Core.Paper.Rounding;

namespace MatchingGrpc.Core;

/// <summary>
/// A graph and a near-maximum matching of it, kept up to date under batches of updates, with a proven upper bound.
/// It rounds a dynamic fractional matching as in Bhattacharya and Kiss, "Deterministic Rounding of Dynamic
/// Fractional Matchings". With values or capacities it keeps the exact optimum instead, with prices that prove it.
/// The same options and batches give the same deltas. Not thread-safe.
/// </summary>
/// <example>
/// <code>
/// var matching = new DynamicMatching();
/// Delta delta = matching.Apply(new UpdateBatch().Insert("ann", "bo").Insert("bo", "cy"));
/// </code>
/// </example>
public sealed class DynamicMatching
{
    private Action<Action<UpdateBatch>>? _lookAhead;
    private UpdateBatch? _next;

    /// <summary>Creates an empty graph.</summary>
    /// <param name="options">The options; by default a general graph, matched within 1% of the maximum.</param>
    /// <exception cref="ArgumentException">An option is out of range, or the options contradict each other.</exception>
    public DynamicMatching(MatchingOptions? options = null) => Engine = new Engine(options ?? new MatchingOptions());

    /// <summary>A graph whose long work the token ends with an exception, after which it is of no use.</summary>
    internal DynamicMatching(MatchingOptions options, CancellationToken cancellation) =>
        Engine = new Engine(options, cancellation);

    /// <summary>The options that the graph was created with.</summary>
    public MatchingOptions Options => Engine.Options;

    /// <summary>The options with the changes that <see cref="UpdateBatch.SetOption"/> has made.</summary>
    public MatchingOptions CurrentOptions => Engine.CurrentOptions;

    /// <summary>The graph's figures now.</summary>
    public GraphFigures Figures => Engine.Figures;

    internal Engine Engine { get; }

    internal LocalClasses Classes { get; } = new();

    /// <summary>Applies a batch as one revision.</summary>
    /// <param name="batch">The updates.</param>
    /// <returns>The pairs that changed.</returns>
    /// <exception cref="InvalidBatchException">The batch was refused, and nothing has changed.</exception>
    public Delta Apply(UpdateBatch batch)
    {
        var delta = new Delta();
        Apply(batch, delta);
        return delta;
    }

    /// <summary>Applies a batch as one revision, without allocating a delta.</summary>
    /// <param name="batch">The updates.</param>
    /// <param name="delta">Overwritten with the pairs that changed.</param>
    /// <exception cref="InvalidBatchException">The batch was refused, and nothing has changed.</exception>
    public void Apply(UpdateBatch batch, Delta delta) => Apply(batch, delta, next: null);

    /// <summary>
    /// Applies a batch of a stream, while a thread of the pool checks the next one and looks up its ids. The deltas
    /// are the same as without that.
    /// </summary>
    /// <param name="batch">The updates.</param>
    /// <param name="delta">Overwritten with the pairs that changed.</param>
    /// <param name="next">The batch that is likely to come next, or null. It is read only during this call.</param>
    /// <exception cref="InvalidBatchException">The batch was refused, and nothing has changed.</exception>
    public void Apply(UpdateBatch batch, Delta delta, UpdateBatch? next)
    {
        ArgumentNullException.ThrowIfNull(batch);
        ArgumentNullException.ThrowIfNull(delta);
        _next = next;
        Engine.Apply(Engine.Plan(batch), overlap: next is null ? null : _lookAhead ??= LookAhead);
        do
        {
            Classes.Apply(Engine.Route());
        }
        while (Engine.MakeOffers());

        Engine.Finish(delta);
    }

    /// <summary>
    /// Finds the delta that a batch would have. The graph and its pairs stay, but later ties may break another way.
    /// </summary>
    /// <param name="batch">The updates.</param>
    /// <returns>The pairs that would change, with a <see cref="Delta.Token"/>.</returns>
    /// <exception cref="InvalidBatchException">The batch would be refused.</exception>
    public Delta Preview(UpdateBatch batch)
    {
        ArgumentNullException.ThrowIfNull(batch);
        var delta = new Delta();
        Run(Engine.Preview(Engine.Plan(batch), delta));
        return delta;
    }

    /// <summary>Applies a batch that was previewed, with exactly the delta of that preview.</summary>
    /// <param name="batch">The same updates.</param>
    /// <param name="token">The preview's <see cref="Delta.Token"/>.</param>
    /// <returns>The pairs that changed.</returns>
    /// <exception cref="InvalidBatchException">The graph has moved on, or the batch is another.</exception>
    public Delta ApplyPreviewed(UpdateBatch batch, string token)
    {
        ArgumentNullException.ThrowIfNull(batch);
        ArgumentNullException.ThrowIfNull(token);
        var delta = new Delta();
        Run(Engine.ApplyPreviewed(Engine.Plan(batch), token, delta));
        return delta;
    }

    /// <summary>Looks up the vertex that a vertex is paired with.</summary>
    /// <param name="id">The vertex.</param>
    /// <param name="side">Its side in a bipartite graph.</param>
    /// <returns>The id of its mate, or of the first of several, or null if it is free or unknown.</returns>
    public string? MateOf(string id, Side side = Side.Left) => MatesOf(id, side) is [string mate, ..] ? mate : null;

    /// <summary>Looks up all vertices that a vertex is paired with.</summary>
    /// <param name="id">The vertex.</param>
    /// <param name="side">Its side in a bipartite graph.</param>
    /// <returns>The ids of its mates, in the order of their UTF-8 bytes.</returns>
    public IReadOnlyList<string> MatesOf(string id, Side side = Side.Left) =>
        Engine.GetMates(Encoding.UTF8.GetBytes(id), side);

    /// <summary>Looks up the value of an edge, as it was rounded.</summary>
    /// <param name="u">The first end, on the left in a bipartite graph.</param>
    /// <param name="v">The second end.</param>
    /// <returns>The value, or null if the edge is absent or the graph has no values.</returns>
    public double? ValueOf(string u, string v) => Engine.GetValue(Encoding.UTF8.GetBytes(u), Encoding.UTF8.GetBytes(v));

    /// <summary>Says why a vertex has room left. It may search the whole graph.</summary>
    /// <param name="id">The vertex.</param>
    /// <param name="side">Its side in a bipartite graph.</param>
    /// <returns>The reason, with what is needed to check it.</returns>
    /// <exception cref="InvalidOperationException">The graph is not settled.</exception>
    public Explanation Explain(string id, Side side = Side.Left) => Engine.Explain(Encoding.UTF8.GetBytes(id), side);

    /// <summary>Copies out all pairs.</summary>
    /// <returns>The pairs, each with its ends in the order in which deltas name them.</returns>
    public IReadOnlyList<Pair> GetPairs() => new DecodedPairs(Engine.GetPairs());

    /// <summary>Copies out all vertices, also those without a mate or an edge.</summary>
    /// <returns>Each with its rules, its number of mates, and by how many it is short.</returns>
    public IReadOnlyList<VertexState> GetVertices() => [.. Engine.GetVertices()];

    /// <summary>Copies out the open offers.</summary>
    /// <returns>The offers, in the order of their numbers.</returns>
    public IReadOnlyList<Offer> GetOffers() => [.. Engine.GetOffers()];

    /// <summary>Copies out all pools.</summary>
    /// <returns>Each with how full it is, in the order of their names.</returns>
    public IReadOnlyList<PoolState> GetPools() => [.. Engine.GetPools()];

    /// <summary>Copies out the sparsifier: the subgraph of low arboricity that the matcher works on.</summary>
    /// <returns>Its edges. A graph with values or capacities has none.</returns>
    public IReadOnlyList<Pair> GetSparsifier() => new DecodedPairs(Engine.GetSparsifier());

    /// <summary>Copies out the proof of the upper bound, or of the optimum.</summary>
    /// <returns>A witness that can be checked against the edges.</returns>
    /// <exception cref="InvalidOperationException">The graph is not settled.</exception>
    public Certificate GetCertificate() => Engine.GetCertificate();

    /// <inheritdoc cref="Engine.AddPart"/>
    internal void AddPart(UpdateBatch part) => Engine.AddPart(Engine.Plan(part));

    /// <summary>Has the runtime compile the hot paths, so that the first real batch does not wait for it.</summary>
    internal static void WarmUp() => WarmUp(new MatchingOptions());

    /// <summary>As <see cref="WarmUp()"/>, for the matcher that these options choose.</summary>
    internal static void WarmUp(MatchingOptions options) => WarmUpStream.Run(options.IsPriced
        ? options with
        {
            Decimals = options.HasValues ? 0 : null,
            Stickiness = 0,
            LeftBalance = Math.Sign(options.LeftBalance),
            RightBalance = Math.Sign(options.RightBalance),
            DeclaredVertices = false,
            Space = null,
            SolveEvery = null,
        }
        : new MatchingOptions());

    private void LookAhead(Action<UpdateBatch> job) =>
        ThreadPool.UnsafeQueueUserWorkItem(job, _next!, preferLocal: false);

    private void Run(IEnumerable<IReadOnlyList<ClassChanges>> rounds)
    {
        foreach (IReadOnlyList<ClassChanges> changes in rounds)
        {
            Classes.Apply(changes);
        }
    }
}
