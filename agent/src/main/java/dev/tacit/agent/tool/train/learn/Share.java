package dev.tacit.agent.tool.train.learn;

/** An example at a node. One whose tested value is unknown goes down every branch, in parts. */
record Share(Example example, double weight) {}
