using MatchingGrpc.V1;

namespace MatchingGrpc.Actors.Storage;

/// <summary>
/// Knows which graphs exist. A name leads to an incarnation, under which that graph's journal is kept.
/// </summary>
internal interface IGraphStore : IAsyncDisposable
{
    /// <summary>Where the graphs are, for an operator. It holds no secret.</summary>
    string Description { get; }

    bool IsDurable { get; }

    /// <summary>Whether other processes may write to it.</summary>
    bool IsShared { get; }

    /// <summary>Empty until the store is first restored, and another after each restore.</summary>
    string Generation => "";

    /// <summary>What the operator should know of how the store was found.</summary>
    IReadOnlyList<string> Warnings => [];

    /// <summary>Fails with a <see cref="StartupException"/> once this server must not use the store.</summary>
    Task Forfeited => new TaskCompletionSource().Task;

    /// <summary>The incarnation of the published graph of this name.</summary>
    Task<string?> FindAsync(string name);

    /// <summary>Holds a name for a graph that nobody sees yet. False if there are too many graphs.</summary>
    Task<bool> TryReserveAsync(string name, string incarnation, int maxGraphs);

    /// <summary>Makes a reserved graph exist, once its first snapshot is stored.</summary>
    Task PublishAsync(Graph graph);

    /// <summary>Removes a reserved or published graph with its journal.</summary>
    Task RemoveAsync(string name, string incarnation);

    /// <summary>The graphs whose names come after a name, in the order of their UTF-8 bytes. It loads none.</summary>
    Task<IReadOnlyList<Graph>> ListAsync(string after, int count);

    /// <summary>One graph as it is listed, or null. It does not load it.</summary>
    Task<Graph?> DescribeAsync(string name);

    /// <summary>Notes what a load found: why a graph is damaged, or with null that it is not. It never fails.</summary>
    Task NoteDamageAsync(string incarnation, string? cause) => Task.CompletedTask;

    Task<long> CountDamagedAsync() => Task.FromResult(0L);

    /// <summary>Fails if the store takes no writes.</summary>
    Task CheckWritesAsync() => Task.CompletedTask;

    /// <summary>Tells a store without a journal what to list.</summary>
    void OnStored(Graph graph);
}
