"""Adding, removing, moving and regrouping the words of a tree, so that IDs, tokens, spacing and `# text` stay right."""
