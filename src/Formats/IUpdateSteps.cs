using MatchingGrpc.Core;

namespace MatchingGrpc.Formats;

/// <summary>Gives a file's updates one by one.</summary>
internal interface IUpdateSteps
{
    /// <summary>Adds the next update to the batch, or passes a line that has none. False at the end.</summary>
    bool Step(UpdateBatch batch);
}
