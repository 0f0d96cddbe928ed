using ProvGraph.Tests.Support;

namespace ProvGraph.Tests.Cli;

public sealed class DestinationTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public DestinationTests()
    {
        _folder.Write("p.dl", Compiled.Trains + "WHY Q(X, Y).");
        _folder.Write("large.dl", LargePrograms.Facts(5_000) + "WHY Q(X, Y).");
    }

    [Theory]
    [InlineData("g.json", "{")]
    [InlineData("g.SVG", "<")]
    [InlineData("g.html", "<!")]
    [InlineData("g.csv", "source,target")]
    [InlineData("g.txt", "WHY")]
    [InlineData("g", "digraph")]
    public void The_extension_picks_the_format(string name, string start)
    {
        Assert.Equal("", Tool.Run("explain", _folder.PathOf("p.dl"), "-o", _folder.PathOf(name)).Succeeded());

        Assert.StartsWith(start, File.ReadAllText(_folder.PathOf(name)));
    }

    [Theory]
    [InlineData("provgraph explain p.dl 'Nope(X)' -o old.json", 2)]
    [InlineData("provgraph explain p.dl --max-derivations 1 -o old.json", 4)]
    [InlineData("provgraph explain large.dl --format svg -o old.json", 4)]
    [InlineData("provgraph run - -o old.json --timeout 0.5 < <(sleep 5)", 3)]
    public void A_failure_leaves_the_old_file_and_no_other(string command, int exitCode)
    {
        _folder.Write("old.json", "old");

        Assert.Equal(exitCode, Tool.Shell(command, _folder.Path).ExitCode);

        Assert.Equal("old", File.ReadAllText(_folder.PathOf("old.json")));
        Assert.Equal(3, Directory.GetFiles(_folder.Path).Length);
    }

    [Theory]
    [InlineData("q.dl")]
    [InlineData("./e.csv")]
    public void An_input_is_never_overwritten(string target)
    {
        _folder.Write("q.dl", "Q(X) :- e(X).");
        _folder.Write("e.csv", "a\n1\n");
        var before = File.ReadAllText(_folder.PathOf(target));

        Assert.Contains("E007", Tool.Shell($"provgraph run q.dl -o {target}", _folder.Path).Error);

        Assert.Equal(before, File.ReadAllText(_folder.PathOf(target)));
    }

    [Fact]
    public void A_link_and_the_files_mode_are_kept_and_a_pipe_is_written_to()
    {
        const string Script = """
            echo old > real; chmod 600 real; ln -s real link; provgraph explain p.dl -o link
            test -L link && ls -l real | cut -c1-10 && head -c7 real && provgraph explain p.dl -o >(head -c7)
            """;

        Assert.Equal("-rw-------\ndigraphdigraph", Tool.Shell(Script, _folder.Path).Succeeded());
    }

    [Fact]
    public void A_closed_pipe_ends_quietly() =>
        Assert.Equal(new Outcome(0, "digraph", ""), Tool.Shell("set -o pipefail; provgraph explain large.dl | head -c7", _folder.Path));

    [Theory]
    [InlineData("> /dev/full")]
    [InlineData("-o /dev/full")]
    public void A_full_disk_does_not(string destination)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "this system has no /dev/full");

        var outcome = Tool.Shell($"provgraph explain p.dl {destination}", _folder.Path);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("no space left on device", outcome.Error);
    }

    public void Dispose() => _folder.Dispose();
}
