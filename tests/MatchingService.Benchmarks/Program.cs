using System.Globalization;
using System.Runtime.InteropServices;
using MatchingService.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Workload[] families = Workloads.Families(1),
    larger = Workloads.Families(10);
Workload[] all = [.. families, .. larger, .. Workloads.Variants, .. Workloads.HardShapes, .. Workloads.National];
Console.WriteLine(
    $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}, {Environment.ProcessorCount} cores. Times are in ms."
);

var report = new Report();
foreach (var choice in args.DefaultIfEmpty("families"))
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

    Workload[] chosen = choice switch
    {
        "families" => families,
        "x10" => larger,
        "variants" => Workloads.Variants,
        "shapes" => Workloads.HardShapes,
        "national" => Workloads.National,
        _ when File.Exists(choice) => [new Workload(Path.GetFileName(choice), () => File.ReadAllBytes(choice))],
        _ => [.. all.Where(workload => workload.Name == choice)],
    };
    if (chosen.Length == 0)
    {
        Console.Error.WriteLine(
            $"Give request files, or any of: families variants mechanisms x10 shapes national load {string.Join(' ', all.Select(workload => workload.Name))}"
        );
        return 2;
    }

    foreach (var workload in chosen)
    {
        // A larger family or a variant is judged against its own family, and a hard shape against the B of residency.
        var yardstick =
            larger.Contains(workload) ? families[Array.IndexOf(larger, workload)]
            : Workloads.HardShapes.Contains(workload) ? families[0]
            : Array.Find(families, family => family.Name == workload.Yardstick?.Family);
        if (yardstick is not null)
        {
            await report.AddAsync(yardstick);
        }

        await report.AddAsync(workload);
    }
}

report.PrintRatios();
report.Misses.ForEach(Console.WriteLine);
return report.Misses.Count == 0 ? 0 : 1;
