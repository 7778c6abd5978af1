// Explores random domains under random traffic and faults. SEEDS=100000 ./sas docs/examples/soak.jsh
long seeds = Long.parseLong(System.getenv().getOrDefault("SEEDS", "20"));
Scenario scenario = trial -> DomainPlan.random(trial.random()).build(trial.domain());

List<ExplorationFailure> failures =
    Explorer.of(scenario).seeds(seeds).progress(System.out::println).collect(10);
failures.forEach(failure -> System.out.println(failure.getMessage()));
assert failures.isEmpty() : failures.size() + " seeds failed";
