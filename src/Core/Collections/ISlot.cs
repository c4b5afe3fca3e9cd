namespace MatchingGrpc.Core.Collections;

/// <summary>An entry of a <see cref="SlotTable{TSlot}"/>. The default value is empty.</summary>
internal interface ISlot
{
    bool IsEmpty { get; }

    uint Hash { get; }
}
