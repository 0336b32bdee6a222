(* Time and memory. A process that meets a limit ends, so nothing that it left half done is used again. *)

let seconds : float ref = ref 60.
let megabytes : float ref = ref 2048.
let exhausted : string = "the time, the memory or the stack (see ulimit -s) did not suffice"

let size () : float = float (Gc.quick_stat ()).heap_words /. 131072.

let enforce (stop : unit -> unit) (work : unit -> 'a) : 'a =
  let timer it_interval = ignore (Unix.setitimer ITIMER_REAL { it_interval; it_value = it_interval }) in
  let deadline = Unix.gettimeofday () +. !seconds and most = size () +. !megabytes in
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> if Unix.gettimeofday () > deadline || size () > most then stop ()));
  timer 0.02; Fun.protect ~finally:(fun () -> timer 0.) (fun () -> try work () with (Stack_overflow | Out_of_memory) as cause -> stop (); raise cause)

(* Reports the result of the work on each item, or none if it meets a limit. A child process does the work, and
   a new one takes over after a limit, or when the nodes that it keeps have grown large. *)
let rec each (work : 'a -> 'b) (report : 'a -> 'b option -> unit) (items : 'a list) : unit =
  let from_child, to_parent = Unix.pipe () in
  flush_all ();
  if Unix.fork () = 0 then Fun.protect ~finally:(fun () -> Unix._exit 0) (fun () ->
    let channel = Unix.close from_child; Unix.out_channel_of_descr to_parent and most = size () +. 128. in
    items |> List.iter (fun item ->
      let result = enforce (fun () -> Unix._exit 3) (fun () -> work item) in let goes_on = size () < most in
      output_value channel (result, goes_on); flush channel; if not goes_on then Unix._exit 0));
  let channel = Unix.close to_parent; Unix.in_channel_of_descr from_child in
  let rec receive = function
    | [] -> []
    | item :: rest -> (
        match (input_value channel : 'b * bool) with
        | result, goes_on -> report item (Some result); if goes_on then receive rest else rest
        | exception (End_of_file | Failure _) -> report item None; rest) in
  let rest = receive items in
  close_in channel; ignore (Unix.wait ()); if rest <> [] then each work report rest
