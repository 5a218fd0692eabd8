using LockPlugin;

using Rig rig = args.Length > 0 ? Rig.Open(args[0]) : Rig.Simulate();
LockResult result = rig["cooling"].EnsureLocked();
Console.WriteLine($"{result.Outcome}: {result.Message}");
return result.Locked ? 0 : 1;
