using MatchingService.Core;

namespace MatchingService.Tables.Tests;

public class BestFitImportTests
{
    private const string People = "student,choice 1,choice 2 / ana,clay,chess / ben,clay,chess / cy,clay,chess";
    private const string Seats = "team,seats / clay,2 / chess,2";
    private const string Asked = "useRules=true mechanism=best-fit strict=true";

    [Theory]
    [InlineData("Keep apart", "a|A; b|b", "ana+ben ben+cy", "")]
    [InlineData("Keep apart from", "Ben|ana, cy|none", "ana+ben ben+cy", "")]
    [InlineData("Not with", "cy||", "ana+cy", "")]
    [InlineData("Cannot be together with", "cy||", "ana+cy", "")]
    [InlineData("Don't put together with", "cy||", "ana+cy", "")]
    [InlineData("Not together", "7|7|", "ana+ben", "")]
    [InlineData("Do not separate from", "cy||", "", "ana+cy")]
    [InlineData("Couple no.", "7|7|", "", "ana+ben")]
    [InlineData("Together", "7|7|", "", "ana+ben")]
    [InlineData("Together with", "|cy|ben", "", "ben+cy")]
    public void People_are_kept_apart_or_together_by_a_label_or_by_name(string heading, string cells, string apart, string together)
    {
        var people = string.Join(" / ", People.Split(" / ").Zip([heading, .. cells.Split('|')], (row, cell) => $"{row},\"{cell}\""));

        var (read, unasked) = (Read(people, Seats, fields: Asked).Instance, Read(people, Seats, fields: "useRules=true"));

        Assert.Equal((apart, together), (Show(read.Apart), Show(read.Together)));
        Assert.Equal((null, null), (unasked.Instance.Apart, unasked.Instance.Together));
        Assert.True(unasked.Instance.Linked is not null || WarningsOf(unasked).Contains("best-fit-rule-suggested", StringComparison.Ordinal));
    }

    [Fact]
    public void A_name_that_is_unknown_is_refused_and_a_label_that_nobody_shares_gets_a_warning()
    {
        const string Rows = " / ana,clay,bem / ben,clay,cy / cy,clay,ana";

        var refusal = Assert.Throws<ImportException>(() => Read($"student,choice 1,apart from{Rows}", Seats, fields: Asked));

        Assert.Contains("Did you mean 'ben'?", refusal.Faults.Faults[0].Message);
        Assert.Throws<ImportException>(() =>
            Read("student,choice 1,together with / ana,clay,Ben Lee / ben,clay, / cy,clay,Ben Lee", Seats, fields: Asked)
        );
        Assert.Contains("group-of-one", WarningsOf(Read("student,choice 1,apart / ana,clay,g1 / ben,clay,g2", Seats, fields: Asked)));
    }

    [Fact]
    public void Columns_of_limits_on_a_tag_become_a_mix()
    {
        var read = Read(
            "student,Gender,choice 1 / ana,Girl,clay / ben,boy,chess",
            "team,seats,At least: girl,Max: girl,Min: boy / clay,4,1,3, / chess,4,,0,2",
            fields: Asked
        );

        Assert.Equal([new Mix("girl") { AtLeast = 1, AtMost = 3 }], read.Instance.Teams[0].Mix);
        Assert.Equal([new Mix("girl") { AtMost = 0 }, new Mix("boy") { AtLeast = 2 }], read.Instance.Teams[1].Mix);
        Assert.Equal(["girl"], read.Instance.Participants[0].Tags);
    }

    [Fact]
    public void A_cap_may_have_a_minimum_and_a_most_number_of_teams()
    {
        var read = Read(
            Asked,
            Inline("participants", People),
            Inline("teams", "project,seats,supervisor / clay,2,lee / chess,2,kim"),
            Inline("caps", "supervisor,quota,minimum,max projects / lee,3,1, / kim,,0,1")
        );

        Assert.Equal([(1, null), ((int?)null, (int?)1)], read.Instance.Caps.Select(cap => (cap.Minimum, cap.MostTeams)));
        Assert.True(read.Instance.Caps[1].Quota >= 3);
    }

    [Fact]
    public void Where_best_fit_is_asked_for_each_column_of_caps_counts_and_a_cap_needs_no_quota()
    {
        var read = Read(
            Asked,
            Inline("participants", People),
            Inline("teams", "project,seats,Cap,Cap 2 / clay,2,lee,kim / chess,2,kim,"),
            Inline("caps", "Cap,Most teams / lee,1 / kim,1")
        );

        Assert.Equal("clay clay+chess", Show(read.Instance.Caps.Select(cap => cap.Teams)));
        Assert.All(read.Instance.Caps, cap => Assert.True(cap is { MostTeams: 1, Quota: >= 3 }));
    }

    [Fact]
    public void A_second_supervisor_is_offered_as_a_second_cap_which_chooses_best_fit()
    {
        Upload[] files =
        [
            Inline("participants", People),
            Inline("teams", "project,seats,supervisor,second supervisor / clay,2,lee,kim / chess,2,kim,"),
            Inline("caps", "supervisor,quota / lee,2 / kim,3"),
        ];

        var both = Endings(new() { ["strict"] = "true" }, files).Single(read => read.Instance.Options?.Mechanism == "best-fit");

        Assert.Equal("clay clay+chess", Show(both.Instance.Caps.Select(cap => cap.Teams)));
        Assert.Contains("which is already in cap 'lee'", both.Warnings.Single(warning => warning.Code == "best-fit-chosen").Message);
    }

    [Fact]
    public void The_lower_quota_of_a_lecturer_in_a_Glasgow_file_is_the_minimum_of_her_cap()
    {
        var read = Read("", new Upload("participants", "spa.txt", "2 2 1\n1: 1 2\n2: 2\n1: 0 1 1\n2: 0 2 1\n1: 1 2 3 1 2\n"u8.ToArray()));

        Assert.Equal((1, 3), (read.Instance.Caps[0].Minimum, read.Instance.Caps[0].Quota));
    }

    private static string Show(IEnumerable<IReadOnlyList<string>> groups) =>
        string.Join(' ', (groups ?? []).Select(group => string.Join('+', group)));
}
