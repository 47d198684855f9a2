% What the other files of this folder need to know of a sentence's lines, as they are before the round.
%
% A node is a word's number, a later number for an empty node, or token(First, Last) for a range line.
% replay.py answers these questions:
%         @lines(Sentence)                  Each (Place, Kind, Node), where Kind is word, empty or token.
%                                           Places count the words and empty nodes.
%         @value(Sentence, Node, Name)      A column, a key such as "misc.SpaceAfter", or a comment of node 0; else "_".
%         @id(Sentence, Node)               The ID column. A node that has no line yet goes by its own term.
% Input   looked_at(Sentence), spaces_matter(Sentence): asking takes time, so only these are asked about.

looked_at(Sentence) :- spaces_matter(Sentence).
line(Sentence, Place, Kind, Node) :- looked_at(Sentence), (Place, Kind, Node) = @lines(Sentence).
old_word(Sentence, Word) :- line(Sentence, _, word, Word).
old_token(Sentence, Word, token(First, Last)) :-
    line(Sentence, _, token, token(First, Last)), Word = First..Last, old_word(Sentence, Word).
no_space_after(Sentence, Node) :-
    spaces_matter(Sentence), line(Sentence, _, _, Node), @value(Sentence, Node, "misc.SpaceAfter") = "No".
