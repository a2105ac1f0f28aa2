using System.Globalization;
using System.Runtime.InteropServices;
using MatchingService.Benchmarks;
using MatchingService.Testing;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Workload[] families = Workloads.Families(1),
    larger = [.. Workloads.Families(10), Workloads.LargerCriteria];
Workload[] all = [.. families, .. larger, .. Workloads.Variants, .. Workloads.HardShapes, .. Workloads.HardRules, .. Workloads.National];
Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores. Times are in ms."
);

var otherBuild = args is ["--against", var folder, ..] ? ServiceProcess.ProgramIn(folder) : null;
if (otherBuild is { Exists: false })
{
    Console.Error.WriteLine($"There is no {otherBuild.FullName}. Give the folder into which `dotnet publish -o` put the other build.");
    return 2;
}

var report = new Report(otherBuild);
foreach (var choice in args.Skip(otherBuild is null ? 0 : 2).DefaultIfEmpty("families"))
{
    if (choice == "load")
    {
        report.Misses.AddRange(await OverHttp.LoadAsync() ? [] : ["MISSED load: some requests failed"]);
        continue;
    }

    if (choice == "mechanisms")
    {
        MechanismRace.Run(report);
        continue;
    }

    if (choice == "best-fit")
    {
        await BestFitRuns.RunAsync(report);
        continue;
    }

    if (choice.Split('=', 2) is ["cold", var published])
    {
        ColdStart.Run(ServiceProcess.ProgramIn(published), otherBuild, report);
        continue;
    }

    Workload[] chosen = choice switch
    {
        "families" => families,
        "x10" => larger,
        "variants" => Workloads.Variants,
        "shapes" => [.. Workloads.HardShapes, .. Workloads.HardRules],
        "national" => Workloads.National,
        _ when File.Exists(choice) => [new Workload(Path.GetFileName(choice), () => File.ReadAllBytes(choice))],
        _ => [.. all.Where(workload => workload.Name == choice)],
    };
    if (chosen.Length == 0)
    {
        Console.Error.WriteLine(
            $"Give --against FOLDER first if you wish, and then request files or any of: families variants mechanisms best-fit cold=FOLDER x10 shapes national load {string.Join(' ', all.Select(workload => workload.Name))}"
        );
        return 2;
    }

    foreach (var workload in chosen)
    {
        await report.AddAsync(workload);
    }
}

report.Misses.ForEach(Console.WriteLine);
return report.Misses.Count == 0 ? 0 : 1;
