% The nearest match: the binding of a pattern's variables under which the fewest of its conditions fail.
%
% Input   variable(Variable): a variable of the pattern that is not local to a negation.
%         candidate(Variable, Value): a word, edge or table row that a variable can stand for.
%         condition(Condition): the pattern asks for it.
%         apart(Condition): it only asks that two words differ.
%         holds(Condition, Locals): written for each pattern, in terms of bound/2. Locals binds the variables
%             of the negations around the condition, and is () outside them.
%             It may use same/2 and reached/2, which are written with it.
%         within(Condition, Locals, Remoteness): a word this remote is nearer than the one it is compared with.
%         resembles(Condition, Likeness): the text found is Likeness percent like the one asked for.
% Output  bound(Variable, Value), met(Condition), and witness(Condition, Locals) for a negation that fails.
#defined variable/1.
#defined candidate/2.
#defined condition/1.
#defined apart/1.
#defined holds/2.
#defined within/3.
#defined resembles/2.
#defined witness/2.

% Any binding will do, so there is always an answer, however far the sentence is from the pattern.
{ bound(Variable, Value) : candidate(Variable, Value) } = 1 :- variable(Variable).

within(Condition, Locals, Remoteness - 1) :- within(Condition, Locals, Remoteness), Remoteness > 0.

met(Condition) :- holds(Condition, ()).
failed(Condition) :- condition(Condition), not met(Condition).

% Letting one word play two parts explains nothing, so it is the last resort of a sentence that is too short.
#minimize { 1@3, Condition : failed(Condition), apart(Condition) }.
#minimize { 1@2, Condition : failed(Condition) }.

% Among equally near matches, `nsubj` for a rule's `nsbj` is more likely the intended one than `det`.
#maximize { Likeness@1, Condition : failed(Condition), resembles(Condition, Likeness) }.

#show bound/2.
#show met/1.
#show witness/2.
