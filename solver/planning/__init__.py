"""What a person does with a schedule: move, explain, re-plan."""
