namespace MatchingService.Tables.Tests;

public class MappingTests
{
    [Theory]
    [InlineData("student,rank,quota / ana,A,B", "'headerRow':0,'columns':{'A':'id','B-':'choice'}", "student: rank > quota | ana: A > B")]
    [InlineData("a,b,c,d / Li,Ana,B,A", "'headerRow':1,'columns':{'A':'id:2','B':'id:1','C':'choice:2','D':'choice:1'}", "Ana Li: A > B")]
    [InlineData("ana,1,9 / ben,5,0", "'headerRow':0,'cells':'scores','columns':{'A':'id','B':'option:A','C':'option:B'}", "ana: B > A | ben: A > B")]
    [InlineData("ana,A+B", "'headerRow':0,'separator':'+','columns':{'A':'id','B':'ranking'}", "ana: A > B")]
    [InlineData("ana A  B", "'headerRow':0,'delimiter':'space','columns':{'A':'id','B-':'choice'}", "ana: A > B")]
    [InlineData("ana,ben / A,B / B,", "'headerRow':0,'transposed':true,'columns':{'A':'id','B-':'choice'}", "ana: A > B | ben: B")]
    [InlineData("ana,B / ana,A / sum,3", "'headerRow':0,'skipRows':[3],'columns':{'A':'id','B':'listed'}", "ana: B > A")]
    [InlineData("ana,A/B,C", "'headerRow':0,'tieSeparator':'/','columns':{'A':'id','B-':'choice'}", "ana: A=B > C")]
    [InlineData("x,A,B / ana,1,0", "'headerRow':1,'cells':'ranks-from-zero','columns':{'A':'id','B-':'option'}", "ana: B > A")]
    [InlineData("x,A,B,C / ana,2,0,1", "'headerRow':1,'cells':'ranks-zero-unacceptable','columns':{'A':'id','B-':'option'}", "ana: C > A")]
    public void It_alone_says_how_a_sheet_is_read(string people, string mapping, string lists) =>
        Assert.Equal(lists, ParticipantsOf(ReadWith(people, mapping)));

    [Theory]
    [InlineData("'headerRow':1,'columns':{'A':'id','B':'choise'}", "mapping.participants.columns.B", "Did you mean \"choice\"?")]
    [InlineData("'headerRow':1,'columns':{'A':'id','B':'quota'}", "mapping.participants.columns.B", "not a role in the participants' file")]
    [InlineData("'headerRow':1,'columns':{'A':'id','2':'choice'}", "mapping.participants.columns.2", "not a column")]
    [InlineData("'headerRow':1,'columns':{'A-B':'id','B':'choice'}", "mapping.participants.columns.B", "overlaps A-B")]
    [InlineData("'headerRow':1,'columns':{'B':'choice'}", "mapping.participants.columns", "whose row")]
    [InlineData("'headerRow':1,'columns':{'A':'id','B':'option'}", "mapping.participants.cells", "what the cells mean")]
    [InlineData("'columns':{'A':'id'}", "mapping.participants.headerRow", "0 if there is none")]
    [InlineData("'headerRow':1,'confirmed':['all'],'columns':{'A':'id'}", "mapping.participants.confirmed", "merged-rows")]
    [InlineData("'headerRows':1", "mapping.participants.headerRows", "a key is unknown")]
    [InlineData("'headerRow':9,'columns':{'A':'id'}", "participants", "no rows of data")]
    [InlineData("'headerRow':1,'scale':['Keen'],'columns':{'A':'id','B':'option'}", "participants!B2", "'Fine' is not on the scale")]
    [InlineData("'headerRow':1,'headings':{'A':'Email'},'columns':{'A':'id','B':'choice'}", "participants!A1", "has 'Email' here")]
    public void A_wrong_one_is_refused_with_the_place_and_the_fix(string mapping, string path, string message)
    {
        var fault = Assert.Throws<ImportException>(() => ReadWith("student,A / ana,Fine", mapping)).Faults.Faults[0];

        Assert.Equal(path, fault.Path);
        Assert.Contains(message, fault.Message);
    }

    [Fact]
    public void A_saved_one_reads_next_years_longer_lists()
    {
        var saved = MappingOf(Read("student,choice 1,choice 2 / ana,A,B").Mapping);

        Assert.Equal(
            "cy: B > C > A",
            ParticipantsOf(Read("", Inline("participants", "student,choice 1,choice 2,choice 3 / cy,B,C,A"), MappingFile(saved)))
        );
    }

    [Theory]
    [InlineData("Mappings", "Detection Reading Assembly")]
    [InlineData("Reading", "Detection Assembly")]
    [InlineData("Assembly", "Detection")]
    [InlineData("Detection", "Assembly Doubts Questions")]
    [InlineData("Doubts", "Detection Questions")]
    public void The_steps_run_one_way(string folder, string unknown)
    {
        var sources = Directory.GetFiles(Repository.PathOf($"src/MatchingService.Tables/Import/{folder}"), "*.cs");

        Assert.NotEmpty(sources);
        Assert.All(sources, source => Assert.DoesNotMatch($@"(Import\.|[ (])({unknown.Replace(' ', '|')})(;|\.[A-Z])", File.ReadAllText(source)));
    }

    private static ImportResult ReadWith(string people, string mapping) =>
        Read("", Inline("participants", people), MappingFile($"{{'participants':{{{mapping}}}}}".Replace('\'', '"')));
}
