using System.CommandLine;

var root = new RootCommand("Simulate fluid antenna multiple access and choose ports.");
return root.Parse(args).Invoke();
