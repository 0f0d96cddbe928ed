namespace ProvGraph.Cli.Arguments;

/// <summary>Commands to suggest, ready to be pasted into a shell.</summary>
internal static class ShellCommand
{
    /// <summary>The same call with another verb and question.</summary>
    /// <param name="withDatabase">False leaves out <c>--db</c>, so that the text is the same on every engine.</param>
    public static string For(Invocation call, string verb, string? question, bool withDatabase = true)
    {
        string[] database = withDatabase && call.Database is { } address
            ? ["--db", Secrets.MayHoldPassword(address) ? Secrets.StandIn
            : address] : [];
        var words = new[] { "provgraph", verb, call.Program, question }.OfType<string>();
        return string.Join(' ', words.Concat([.. database, .. call.InputWords]).Select(Quote));
    }

    private static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_./=:@,+%".Contains(c)) ? word
        : !word.AsSpan().ContainsAny("\"$`\\!") ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''")}'";
}
