package words

var BuiltInCatalogue = builtInCatalogue
