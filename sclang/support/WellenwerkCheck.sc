// The self-test. It plays one UGen and starts the program; the server's job judges both, and does the rest.
WellenwerkCheck {
	var server, action, host;

	*run { |server, action| ^super.newCopyArgs(server ? Server.default, action).prStart }

	prStart {
		var folder = WellenwerkInstallation.plugins;
		var advice = if(thisProcess.platform.name != \osx) { "" } {
			". If macOS has quarantined them, run: xattr -dr com.apple.quarantine " ++ folder.asString.shellQuote
		};
		host = "SuperCollider % on %".format(Main.version, thisProcess.platform.name);
		if(server.isLocal and: folder.isNil) { ^this.prFail("the plugins are missing; see the help page WellenwerkInstallation") };
		if(server.serverRunning.not) { ^this.prFail("the server '%' is not running; boot it, and check again".format(server.name)) };
		// This shows whether the plugins are loaded, before a SynthDef needs them.
		WellenwerkReport(server, 0, { |number| [[\b_gen, number, \WellenwerkPing, number]] }, { this.prPlay }, { |text|
			this.prFail("%. Reboot it, and read what it posts about '%'%".format(text, folder, advice))
		})
	}

	prPlay {
		var bus = Bus.control(server, 2).set(0, 1), name = "wellenwerkCheck" ++ UniqueID.next, heard = [0, 1];
		fork({
			SynthDef(name, {
				Out.kr(bus, [A2K.kr(ScratchFader.ar(DC.ar(0.5), DC.ar(0.25), 0.25)), SampleRate.ir * ControlDur.ir]);
				Line.kr(dur: 0.05, doneAction: Done.freeSelf)
			}).send(server, [\s_new, name, -1, 0, 0]);
			server.sync;
			0.2.wait;
			bus.getn(2, { |values| heard = values });
			server.sync;
			server.sendMsg(\d_free, name);
			bus.free;
			WellenwerkProgram.run(["--version"], { |lines| this.prJudge(heard, lines.join) }, this.prJudge(heard, _))
		}, AppClock)
	}

	prJudge { |heard, answer|
		var args = (host: host ++ if(Server.program.contains("supernova")) { ", supernova" } { ", scsynth" }, heard: heard[0],
			blockSize: heard[1], language: [WellenwerkProgram.path, answer]);
		if(server.isLocal) { args[\settings] = WellenwerkSettings.folder };
		WellenwerkServerJob(server, \check, args, { |found| this.prFinish(found["lines"], found["passed"] > 0) }, this.prFail(_))
	}

	prFail { |text| this.prFinish(["        host: " ++ host, "Wellenwerk FAILED its check: " ++ text], false) }
	prFinish { |lines, passed| lines.do(_.postln); action.value(passed, lines) }
}
