namespace ProvGraph.Postgres.Catalog;

/// <summary>A row of <see cref="CatalogSql.Columns"/>. A table with no columns has one, with no <see cref="Name"/>.</summary>
internal sealed class ColumnRow
{
    public string SchemaName { get; set; } = "";

    public string TableName { get; set; } = "";

    /// <summary>The schema's place on the search path, if it is there.</summary>
    public int? PathPosition { get; set; }

    public string Description { get; set; } = "";

    /// <summary>The <see cref="Number"/>s of each index's key columns: <c>1,2 3</c>.</summary>
    public string? UniqueIndexes { get; set; }

    public int? Number { get; set; }

    public string? Name { get; set; }

    /// <summary>The oid of the type, or of the type under all of its domains.</summary>
    public long? TypeId { get; set; }

    public int? TypeModifier { get; set; }

    public bool? IsEnum { get; set; }

    public bool? NeverNull { get; set; }

    public string? CollationName { get; set; }

    public bool? IsLoose { get; set; }
}

/// <summary>A column with many distinct values.</summary>
internal sealed class LargeColumnRow
{
    public string Name { get; set; } = "";

    /// <summary>Whether an index gives its values in order without visiting the table.</summary>
    public bool IsIndexed { get; set; }
}
