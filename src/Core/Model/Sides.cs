namespace MatchingGrpc.Core;

internal static class Sides
{
    public static Side Opposite(this Side side) => side == Side.Left ? Side.Right : Side.Left;
}
