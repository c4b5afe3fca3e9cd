using System.Collections.Concurrent;
using PuppeteerSharp;

namespace MatchingGrpc.Web.Tests.Harness;

/// <summary>A tab of headless Chromium that can reach nothing but 127.0.0.1.</summary>
internal sealed class Tab(IBrowser chromium, IPage page) : IAsyncDisposable
{
    private static readonly int TimeoutMilliseconds = (int)Patience.Limit.TotalMilliseconds;

    private readonly ConcurrentQueue<string> _faults = [];

    public IPage Page => page;

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Tab> StartAsync()
    {
        IBrowser chromium = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Prerequisite.OnPath("chromium", "chromium-tab", "google-chrome")
                ?? Prerequisite.Missing<string>("Chromium on PATH"),
            Timeout = TimeoutMilliseconds,
            DefaultViewport = new() { Width = 1360, Height = 1000 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update", "--no-proxy-server",
                "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        chromium.DefaultWaitForTimeout = TimeoutMilliseconds;
        var tab = new Tab(chromium, await chromium.NewPageAsync());
        tab.Listen();
        return tab;
    }

    public Task OpenAsync(Uri address) => page.GoToAsync(address.AbsoluteUri);

    /// <summary>The text of each element that matches and can be seen.</summary>
    public Task<string[]> TextsAsync(string selector) => page.EvaluateFunctionAsync<string[]>(
        "s => [...document.querySelectorAll(s)].filter(e => e.checkVisibility()).map(e => e.textContent)", selector);

    public async Task<string[]> UntilAsync(string selector, Func<string[], bool> condition)
    {
        string[] texts = [];
        try
        {
            await Patience.UntilAsync(async () => condition(texts = await TextsAsync(selector)));
            return texts;
        }
        catch (Xunit.Sdk.TrueException)
        {
            throw Xunit.Sdk.FailException.ForFailure($"{selector} stayed at [{string.Join(", ", texts)}]");
        }
    }

    public Task UntilAsync(string selector, params string[] expected) =>
        UntilAsync(selector, texts => texts.SequenceEqual(expected));

    /// <summary>
    /// Clicks an element that can be seen. A click by coordinates would miss it if a panel above grew at that moment.
    /// </summary>
    public async Task ClickAsync(string selector) => Assert.True(
        await page.EvaluateFunctionAsync<bool>(
            "s => { const e = document.querySelector(s), seen = e.checkVisibility(); e.click(); return seen; }",
            selector),
        $"{selector} cannot be seen");

    public async Task SubmitAsync(string field, string text)
    {
        await page.EvaluateFunctionAsync("(s, text) => { document.querySelector(s).value = text; }", field, text);
        await page.FocusAsync(field);
        await page.Keyboard.PressAsync("Enter");
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        Assert.Empty(_faults);
    }

    private void Listen()
    {
        page.DefaultTimeout = page.DefaultNavigationTimeout = TimeoutMilliseconds;
        page.Request += (_, e) => Requests.Enqueue(e.Request.Url);
        page.PageError += (_, e) => _faults.Enqueue(e.Message);
        page.Dialog += (_, e) => _faults.Enqueue($"A script opened a dialog: {e.Dialog.Message}");
        page.Console += (_, e) =>
        {
            // The tests cause failed requests on purpose. A breach of the content security policy is reported here too.
            if (e.Message.Type == ConsoleType.Error
                && !e.Message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                _faults.Enqueue(e.Message.Text);
            }
        };
    }
}
