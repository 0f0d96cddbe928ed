namespace ProvGraph.Tests.Support;

/// <summary>Outside software that some tests need.</summary>
internal static class Prerequisite
{
    /// <summary>Skips the test with the reason. In CI, where everything is installed, it fails instead.</summary>
    public static void Require(bool present, string reason)
    {
        if (!present && Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail(reason);
        }

        Assert.SkipUnless(present, reason);
    }

    /// <summary>The full path of the first of these programs that is on PATH.</summary>
    public static string Program(params string[] names)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{names[0]} is not on PATH");
        return path;
    }
}
