"""One module a command. Each has EXAMPLES, add_options(parser) and run(arguments)."""
