package dev.tacit.examples.bench;

import dev.tacit.examples.bench.subjects.Implementation;
import java.util.List;

/** An implementation, with the agent's arguments that its JVMs get, if any. */
record Contender(String title, Implementation implementation, List<String> agentArguments) {}
