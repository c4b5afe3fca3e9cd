using System.Diagnostics;
using System.IO.Pipelines;
using MatchingGrpc.V1;
using Microsoft.AspNetCore.Builder;

namespace MatchingGrpc.Server.Hosting;

/// <summary>
/// Holds back the status of a refused upload until its caller stops sending. Kestrel resets the stream right behind the
/// status, and a write that the reset breaks fails without it: in .NET, as CANCELLED with no message. Sending the
/// status with no reset is worse: .NET's client may then send data behind a reset of its own, and lose its connection.
/// </summary>
internal static class EarlyRefusals
{
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(2);

    /// <summary>The calls whose callers read nothing while they write.</summary>
    private static readonly HashSet<string> Uploads =
    [
        .. from method in MatchingService.Descriptor.Methods
           where method.IsClientStreaming && !method.IsServerStreaming
           select $"/{method.Service.FullName}/{method.Name}",
    ];

    /// <summary>Runs before anything that can refuse a call.</summary>
    public static void UseEarlyRefusals(this WebApplication app) => app.Use(async (context, next) =>
    {
        await next(context);
        if (Uploads.Contains(context.Request.Path.Value ?? ""))
        {
            await DiscardAsync(context.Request.BodyReader);
        }
    });

    private static async Task DiscardAsync(PipeReader requests)
    {
        try
        {
            using var silence = new CancellationTokenSource();
            ReadResult read = default;
            for (var clock = Stopwatch.StartNew(); !read.IsCompleted && clock.Elapsed < LongestWait;)
            {
                silence.CancelAfter(Quiet);
                read = await requests.ReadAsync(silence.Token);
                requests.AdvanceTo(read.Buffer.End);
            }
        }
        catch (Exception e) when (e is OperationCanceledException or IOException or InvalidOperationException)
        {
            // The caller has paused or gone.
        }
    }
}
