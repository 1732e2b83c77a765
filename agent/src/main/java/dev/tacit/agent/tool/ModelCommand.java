package dev.tacit.agent.tool;

import picocli.CommandLine.Command;

/** {@code model}: groups the analytical models. */
@Command(
    name = "model",
    description = "Predict performance with an analytical model.",
    synopsisSubcommandLabel = "MODEL",
    subcommands = {HtmCommand.class, CapacityCommand.class})
final class ModelCommand extends CommandGroup {}
