namespace ProvGraph.Core.Diagnostics;

// Data files, and the decoding that programs share with them.
internal static partial class Errors
{
    public static Diagnostic UnknownEncoding(string name) =>
        new("E301", Severity.BadInput, $"unknown encoding '{name}'", "give --encoding a name such as utf-8, utf-16le, windows-1251, shift_jis or gbk");

    public static Diagnostic UndecodableText(string file, long line, string encoding) =>
        new("E302", Severity.BadInput, $"this line has bytes that are not {encoding} text",
            "save the file as UTF-8, or name its encoding, as in --encoding windows-1252")
        { Place = $"{file}:{line}" };
}
