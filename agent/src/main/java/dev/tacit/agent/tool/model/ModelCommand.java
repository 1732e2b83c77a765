package dev.tacit.agent.tool.model;

import dev.tacit.agent.tool.common.CommandGroup;
import picocli.CommandLine.Command;

/** {@code model}: groups the analytical models. */
@Command(
    name = "model",
    description = "Predict performance with an analytical model.",
    synopsisSubcommandLabel = "MODEL",
    subcommands = {HtmCommand.class, CapacityCommand.class})
public final class ModelCommand extends CommandGroup {}
