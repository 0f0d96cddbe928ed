namespace ProvGraph.Cli.Arguments;

/// <summary>Commands to suggest, ready to be pasted into a shell.</summary>
internal static class ShellCommand
{
    /// <summary>The same call with another verb and question.</summary>
    /// <param name="withData">False leaves out where the data is, so that the text is the same on every engine.</param>
    public static string For(Invocation call, string verb, string? question, bool withData = true)
    {
        var options = call.MeaningWords.Concat(withData ? call.DataWords : []).Select(word => Secrets.MayHoldPassword(word) ? Secrets.StandIn : word);
        return string.Join(' ', new[] { "provgraph", verb, call.Program, question }.OfType<string>().Concat(options).Select(Quote));
    }

    private static string Quote(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_./=:@,+%".Contains(c)) ? word
        : !word.AsSpan().ContainsAny("\"$`\\!") ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''")}'";
}
