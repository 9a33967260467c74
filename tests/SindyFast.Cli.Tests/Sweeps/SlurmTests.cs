namespace SindyFast.Cli.Tests;

public sealed class SlurmTests : StudyTest
{
    private const string Sweep = "sweep run*.csv --each --degrees 2,3,4 --thresholds 0.01:10:100";

    [Fact]
    public void A_cancelled_task_is_all_that_a_second_submission_runs()
    {
        Recordings(100);

        Outcome jobs = OnCluster($$"""
            "$SINDYFAST" {{Sweep}} --out whole >/dev/null
            submit() { "$SINDYFAST" {{Sweep}} --out 'o%j ut' --slurm "$@" | tee -a said | numbers; }
            set -- $(submit --sbatch='--hold --comment="a b"')
            scontrol show job $1 | grep -m1 -o 'Comment=a b'
            scancel $1_2
            scontrol release $1,$2
            finish $1 $2
            nodes $1
            cat "o%j ut/logs/slurm-$2.out" | grep -o 'lacks 25 of its 100 parts'
            stat -c '%n %y' 'o%j ut'/parts/*.part >before
            finish $(submit)
            stat -c '%n %y' 'o%j ut'/parts/*.part | grep -cFf before
            grep -o 'of [0-9] task' said
            """);

        Assert.Equal(["Comment=a b", "node1 node2", "lacks 25 of its 100 parts", "75", "of 4 task", "of 1 task"], jobs.Lines);
        Assert.Equal(ResultsIn("whole"), ResultsIn("o%j ut"));
    }

    [Fact]
    public void Summaries_from_both_nodes_fit_as_the_data_does()
    {
        string[] files = Recordings(6);

        Outcome jobs = OnCluster("""
            set -- $("$SINDYFAST" summarize run*.csv --degree 3 --out sums --slurm --tasks 2 | numbers)
            finish $1 $2
            nodes $1
            """);

        Assert.Equal(["node1 node2"], jobs.Lines);
        AssertSameModel(
            Run(["fit", .. files, "--degree", "3", "--json"]).Model,
            Run("fit", Folder.PathOf("sums/all.summary"), "--json").Model);
    }

    // A stand-in for sbatch runs each job's script at once, so this needs no cluster.
    [Fact]
    public void Names_and_expressions_stay_text_in_the_printed_script()
    {
        string[] names = ["it's $(touch ran) `touch ran`.csv", "a\nEND_OF_JOB\n#SBATCH \"b\" \\;*.csv"];
        foreach ((string from, string to) in Recordings(2).Zip(names))
            File.Move(from, Folder.PathOf(to));
        Folder.Write("bin/sbatch", """
            #!/bin/bash
            printf '%s\n' "$@" >>options
            job=$(cat)
            for task in 0 1; do SLURM_CPUS_ON_NODE=3 SLURM_ARRAY_TASK_ID=$task sh -xc "$job" >>log 2>&1; done
            echo '7;cluster'
            """);

        Shell("""
            set -e
            chmod +x bin/sbatch
            sweep() { sindyfast sweep *.csv --each --term '-x^2*(z)' --degree 1 --thresholds 0.1,1 "$@"; }
            sweep --out "o'\$ut" --slurm --print-script --sbatch='--comment=$(touch${IFS}ran)' >submit.sh
            [ ! -e "o'\$ut" ]
            PATH=$PWD/bin:$PATH sh submit.sh
            sweep --out whole
            """).Succeeded();

        Assert.Equal(ResultsIn("whole"), ResultsIn("o'$ut"));
        Assert.Empty(Directory.GetFiles(Folder.Root, "ran", SearchOption.AllDirectories));
        Assert.Superset(new HashSet<string> { "--array=0-1", "--dependency=afterany:7", "--comment=$(touch${IFS}ran)" },
            File.ReadLines(Folder.PathOf("options")).ToHashSet());
        Assert.Contains("--threads=3", File.ReadAllText(Folder.PathOf("log")), StringComparison.Ordinal);
    }

    private Outcome OnCluster(string script)
    {
        Assert.SkipWhen(
            Environment.GetEnvironmentVariable("SINDYFAST_SLURM") is null or "",
            "This needs Slurm: export SINDYFAST_SLURM=$(.ci/slurm start).");
        Folder.Write("test.sh", $$"""
            set -e
            # A controller that is too busy to answer lists no jobs either.
            finish() {
              for _ in {1..1200}; do
                queued=$(squeue --noheader --jobs=$1,$2) && [ -z "$queued" ] && return
                sleep 0.2
              done
              false
            }
            numbers() { sed -n 's/^Submitted job \([0-9]*\).*/\1/p'; }
            nodes() { scontrol show job $1 | sed -n 's/^ *BatchHost=\(node.*\)/\1/p' | sort -u | xargs; }
            {{script}}
            """);
        return Shell($"'{Path.Combine(Repository.Root, ".ci", "slurm")}' run bash test.sh").Succeeded();
    }
}
