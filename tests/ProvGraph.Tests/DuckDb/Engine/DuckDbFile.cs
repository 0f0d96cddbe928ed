using DuckDB.NET.Native;

namespace ProvGraph.Tests.DuckDb.Engine;

internal static class DuckDbFile
{
    /// <summary>Makes or changes a database file, which the product itself cannot.</summary>
    public static string Create(string path, string sql)
    {
        Assert.Equal(DuckDBState.Success, NativeMethods.Startup.DuckDBOpen("duckdb:" + path, out var database));
        using (database)
        {
            NativeMethods.Startup.DuckDBConnect(database, out var connection);
            using (connection)
            {
                var state = NativeMethods.Query.DuckDBQuery(connection, sql, out var result);
                var error = NativeMethods.Query.DuckDBResultError(ref result);
                result.Close();
                Assert.True(state == DuckDBState.Success, error);
            }
        }

        return path;
    }
}
