// Package agreement tests the methods against each other, through the language
// alone. It has no code but its tests.
//
// TestMethodsAgree draws problems from testdata/models.hcl and
// testdata/payoffs.hcl, and holds every method that accepts one to the others.
// A model or payoff joins with a block there, and a method with a line in
// methods_test.go. For a long run:
//
//	go test ./pipeline/internal/agreement -rounds 3 -seed 2
//
// TestContractsGiveTheBuiltInValues holds each built-in payoff there to the
// same payoff written out as a contract.
//
// TestEveryAttributeMatters changes each attribute of each model and payoff
// under each method. New types and attributes join it by their declarations.
package agreement
