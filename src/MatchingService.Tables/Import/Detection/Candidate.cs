using MatchingService.Tables.Import.Mappings;

namespace MatchingService.Tables.Import.Detection;

/// <summary>One way in which a sheet may hold its lists.</summary>
/// <param name="Layout">The layout's name.</param>
/// <param name="Columns">Choices from best to worst; for a long table the owner, what is listed, and any value.</param>
/// <param name="Sign">How much speaks for it before anything is read.</param>
internal sealed record Candidate(string Layout, List<Column> Columns, double Sign)
{
    /// <summary>The headings number the choices.</summary>
    public const double Stated = 16;

    /// <summary>A heading's words say so.</summary>
    public const double Worded = 6;

    /// <summary>Several columns agree.</summary>
    public const double Likely = 3;

    public const double Possible = 1;

    /// <summary>It is offered as an answer, and never taken unasked.</summary>
    public const double Remote = 0.25;

    /// <summary>The form named these columns.</summary>
    public bool IsGiven { get; init; }

    /// <summary>It changes what is asked, as several places do, so it is not weighed against the others.</summary>
    public bool IsOnlyOffered { get; init; }

    /// <summary>As the form's field takes it: <c>choices:C-E</c>.</summary>
    public string Answer => Columns.Count == 0 ? Layout : $"{Layout}:{ColumnRange.List(Columns.Select(column => column.Index))}";

    public string Label =>
        Layout switch
        {
            Import.Layout.Choices => $"choices in {Titles}",
            Import.Layout.ChoicesByTime => $"a place at each time, with the choices for each in {Titles}",
            Import.Layout.Tiers => $"equal choices in each cell of {Titles}",
            Import.Layout.RankingCell => $"a ranking in each cell of {Titles}",
            Import.Layout.Matrix => $"a grid in {Titles}",
            Import.Layout.Long => $"a row for each choice, in {Titles}",
            Import.Layout.Common => $"one ranking for all, in {Titles}",
            Import.Layout.ChoicesDownColumns => "choices down each column",
            _ => "no preferences",
        };

    private string Titles =>
        Columns.Count > 4
            ? $"{Columns.Count} columns from {Columns[0].Label} to {Columns[^1].Label}"
            : Core.Wording.List(Columns.Select(column => column.Label));
}
